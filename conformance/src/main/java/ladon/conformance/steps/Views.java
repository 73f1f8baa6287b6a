package ladon.conformance.steps;

import java.util.Objects;
import java.util.function.IntPredicate;
import ladon.conformance.diagnosis.Rule;
import ladon.conformance.steps.Objection.Need;
import ladon.core.data.Ballot;
import ladon.core.data.Membership;
import ladon.core.trace.TraceEvent;

/** The actions ViewChange, Restart and NewView of spec/Views.tla. */
final class Views {
  private Views() {}

  static void requireActive(Move move, Lane lane, int view) {
    if (lane.view != view || lane.asked != view) {
      throw move.refuse(
          Rule.VOTE,
          "a replica that is in view " + view + " and has asked for no later one",
          "one in view "
              + lane.view
              + (lane.asked > lane.view ? " that has asked for view " + lane.asked : ""),
          lane.viewAt,
          "its last viewchange, newview or restart");
    }
  }

  static void ask(Move move, TraceEvent.ViewChange event) {
    Lane lane = move.lane(event.epoch(), event.instance());
    Logged<TraceEvent.ViewChange> made = lane.requests.get(event.view());
    if (move.seat().hasRestarted() && made != null && made.value().equals(event)) {
      return;
    }
    if (event.view() <= lane.asked) {
      throw move.refuse(
          Rule.VIEW_CHANGE,
          "a view above " + lane.asked,
          "view " + event.view(),
          lane.viewAt,
          "its last viewchange or newview");
    }
    if (!Objects.equals(event.high(), Lane.ballot(lane.high))) {
      throw move.refuse(
          Rule.VIEW_CHANGE,
          "as high " + Move.describe(Lane.ballot(lane.high)),
          Move.describe(event.high()),
          Lane.origin(lane.high),
          "its highest certificate");
    }
    if (lane.lastRank >= move.epoch().maxRank) {
      throw move.refuse(
          Rule.VIEW_CHANGE,
          "an open instance",
          "a closed one",
          Lane.origin(lane.commits.get(lane.nextRound - 1)),
          "it commits the closing block");
    }
    Membership members = move.config().membership();
    boolean next = event.view() == lane.asked + 1;
    boolean joins =
        move.epoch().countWithFaulty(askers(move, event.instance(), event.view()))
            >= members.weakQuorum();
    if (!joins && !(next && lane.asked == lane.view)) {
      int view = next ? lane.asked : event.view();
      move.awaitCount(
          Rule.VIEW_CHANGE,
          next ? members.quorum() : members.weakQuorum(),
          askers(move, event.instance(), view),
          other ->
              other instanceof TraceEvent.ViewChange e
                  && e.instance() == event.instance()
                  && e.view() >= view,
          () -> "that ask for view " + view + " or a later one");
    }
    lane.request(event, move.origin());
  }

  private static IntPredicate askers(Move move, int instance, int view) {
    return q ->
        move.epoch().holds(q, seat -> seat.peek(instance).requests.ceilingKey(view) != null);
  }

  static void enter(Move move, TraceEvent.NewView event) {
    Lane lane = move.lane(event.epoch(), event.instance());
    int lowest = Math.max(lane.view + 1, lane.asked);
    if (event.view() < lowest) {
      throw move.refuse(
          Rule.VIEW_CHANGE,
          "view " + lowest + " or a later one",
          "view " + event.view(),
          lane.viewAt,
          "its last viewchange or newview");
    }
    if (!move.config().membership().isQuorum(event.signers())) {
      throw move.refuse(
          Rule.VIEW_CHANGE,
          move.config().membership().quorum() + " signers",
          event.signers().toString());
    }
    awaitRequests(move, event);
    Ballot high = event.high();
    if (high != null) {
      if (high.block().epoch() != event.epoch()
          || high.block().instance() != event.instance()
          || high.view() >= event.view()) {
        throw move.refuse(
            Rule.VIEW_CHANGE,
            "a certificate of this instance and an earlier view",
            Move.describe(high));
      }
      Votes.awaitPrepared(move, high);
    }
    if (!move.epoch().isFaulty(move.epoch().leader(event.instance(), event.view()))) {
      requireSameBase(move, event);
    }
    lane.view = event.view();
    lane.asked = event.view();
    lane.base = high;
    lane.viewAt = move.origin();
    lane.entries.add(new Logged<>(event, move.origin()));
  }

  /** The view begins from the highest certificate shown, and a faulty signer may show any. */
  private static void awaitRequests(Move move, TraceEvent.NewView event) {
    boolean shown = false;
    for (int q : event.signers().stream().toArray()) {
      if (move.epoch().isFaulty(q)) {
        shown = true;
        continue;
      }
      Seat seat = move.epoch().seat(q);
      var request = seat == null ? null : seat.peek(event.instance()).requests.get(event.view());
      if (request == null) {
        throw move.await(
            Rule.VIEW_CHANGE,
            Need.of(
                q,
                other ->
                    other instanceof TraceEvent.ViewChange e
                        && e.instance() == event.instance()
                        && e.view() == event.view()),
            () -> "replica " + q + "'s viewchange for view " + event.view());
      }
      Ballot high = request.value().high();
      if (Ballot.level(event.high()) < Ballot.level(high)) {
        throw move.refuse(
            Rule.VIEW_CHANGE,
            "as high at least " + Move.describe(high),
            Move.describe(event.high()),
            request.origin(),
            "replica " + q + " shows that certificate");
      }
      shown |= Objects.equals(high, event.high());
    }
    if (!shown) {
      throw move.refuse(
          Rule.VIEW_CHANGE, "as high what one of the signers showed", Move.describe(event.high()));
    }
  }

  private static void requireSameBase(Move move, TraceEvent.NewView event) {
    for (int q = 0; q < move.config().replicas(); q++) {
      Seat seat = move.epoch().seat(q);
      if (seat == null) {
        continue;
      }
      for (Logged<TraceEvent.NewView> entry : seat.peek(event.instance()).entries) {
        if (entry.value().view() == event.view()
            && !Objects.equals(entry.value().high(), event.high())) {
          throw move.refuse(
              Rule.VIEW_CHANGE,
              "the honest leader's one choice, " + Move.describe(entry.value().high()),
              Move.describe(event.high()),
              entry.origin(),
              "replica " + q + " enters the view");
        }
      }
    }
  }
}
