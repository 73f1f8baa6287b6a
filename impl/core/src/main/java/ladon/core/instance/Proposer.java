package ladon.core.instance;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import ladon.core.crypto.Digest;
import ladon.core.data.Batch;
import ladon.core.data.Block;
import ladon.core.data.RankProof;
import ladon.core.data.Slot;
import ladon.core.message.InstanceMessage;
import ladon.core.rank.ReportScheme;
import ladon.core.rank.Subject;
import ladon.core.trace.TraceEvent;
import org.jspecify.annotations.Nullable;

/** The leader's side of ranking, in one view: it generates batches and gathers reports for them. */
final class Proposer {
  /** A block that is ready to be proposed, or a nil, which needs no proof. */
  record Ranked(Block block, @Nullable RankProof proof) {}

  private final Context context;
  private final int instance;
  private final int view;
  private final Outbox outbox;

  /** By round and then signer, in order of arrival. */
  private final TreeMap<Integer, Map<Integer, InstanceMessage.Report>> reports = new TreeMap<>();

  /** Signers of a bad report, who get no second chance to waste a verification in this view. */
  private final BitSet liars = new BitSet();

  private int generatedRound;
  private int proposedRound;
  private int generatedBlocks;
  private int remindedRound;
  private @Nullable Batch draft;

  Proposer(Context context, int instance, int view, Outbox outbox) {
    this.context = context;
    this.instance = instance;
    this.view = view;
    this.outbox = outbox;
  }

  /**
   * Keeps a report of a certified rank. Ranks are certified one after another, so that is any rank
   * up to this replica's own once it has seen the report's certificate.
   */
  void onReport(int from, InstanceMessage.Report report) {
    context.currentRank().learn(report.certificate());
    if (from != context.self()
        && !liars.get(from)
        && report.rank() >= context.epoch().rankOf(null)
        && report.rank() <= context.currentRank().rank()) {
      reports
          .computeIfAbsent(report.slot().round(), round -> new LinkedHashMap<>())
          .putIfAbsent(
              from,
              new InstanceMessage.Report(
                  report.slot(), report.digest(), report.rank(), report.signature(), null));
    }
  }

  /** Somebody waits for a block in this round. */
  void onReminder(int round) {
    remindedRound = round;
  }

  /**
   * Takes the block after the tail as far as it can go now.
   *
   * @param uncommitted the batches of the tail's uncommitted blocks
   */
  @Nullable Ranked advance(Tail tail, List<Batch> uncommitted) {
    Slot slot = new Slot(context.epoch().number(), instance, view, tail.nextRound());
    reports.headMap(slot.round()).clear();
    if (slot.round() <= proposedRound) {
      return null;
    }
    if (context.isNilDue(view)) {
      return tail.settled() ? nil(tail) : null;
    }
    boolean due = slot.round() > generatedRound && isDue(slot.round(), uncommitted);
    if (due && context.config().profile().reportsFollowAnnouncement()) {
      generate(slot, uncommitted);
    }
    Batch batch = slot.round() == generatedRound ? draft : null;
    if (!tail.settled() || (batch == null && !due)) {
      return null;
    }
    Subject subject =
        context.rules().subject(slot, batch == null ? Digest.NIL : batch.digest(), tail.last());
    Map<Integer, InstanceMessage.Report> chosen =
        context.rules().takesReports() ? othersReports(subject) : Map.of();
    if (chosen == null) {
      return null;
    }
    Digest digest = (batch == null ? generate(slot, uncommitted) : batch).digest();
    draft = null;
    proposedRound = slot.round();
    RankProof proof =
        context.rules().takesReports()
            ? prove(subject, chosen)
            : new RankProof(List.of(), List.of(), null);
    return new Ranked(new Block(slot, context.rules().rank(subject, proof), digest), proof);
  }

  /** The leader's own report is made last. It has learnt from the others, so its is the highest. */
  private RankProof prove(Subject subject, Map<Integer, InstanceMessage.Report> chosen) {
    chosen.put(context.self(), Reporter.sign(context, subject));
    return context
        .rules()
        .scheme()
        .pack(context.crypto(), chosen, context.currentRank().certificate());
  }

  /** Having sealed, the leader cannot rank another block, so it ends the instance. */
  private Ranked nil(Tail tail) {
    proposedRound = tail.nextRound();
    return new Ranked(context.epoch().nilAfter(tail.last(), instance, view), null);
  }

  /** Without floors the bar rises only with blocks, so they must flow even when they are empty. */
  private boolean isDue(int round, List<Batch> uncommitted) {
    Pace pace = context.pace();
    if (!context.config().floors()) {
      return pace.allows(firstLeader());
    }
    if (view > 0 && generatedBlocks < Instance.REPORT_AHEAD) {
      // The last leader may have left reports for these rounds, which pin the floor.
      return true;
    }
    int inFlight = uncommitted.stream().mapToInt(batch -> batch.requests().size()).sum();
    boolean hasRequests = context.buckets().waiting(instance).size() > inFlight;
    if (context.promiser().isClosing()) {
      // The grace period is short, so a leader with requests to land does not wait for its beat.
      return pace.allows(firstLeader())
          || (hasRequests && context.config().cutRequests() > 0 && pace.lends(firstLeader()));
    }
    return pace.allows(firstLeader())
        && (hasRequests
            || pace.isHurried()
            || context.buckets().awaitsNextEpoch(instance)
            || round <= remindedRound);
  }

  private Batch generate(Slot slot, List<Batch> uncommitted) {
    generatedBlocks++;
    context.pace().spend(firstLeader());
    Batch batch = context.buckets().cutBatch(instance, uncommitted, context.config().cutRequests());
    draft = batch;
    generatedRound = slot.round();
    context.effects().trace(new TraceEvent.Generate(slot, batch.digest()));
    outbox.send(Outbox.EVERYONE, slot.round(), new InstanceMessage.Announce(slot, batch));
    return batch;
  }

  /**
   * As many verified reports as are needed beside the leader's own, or null if there are too few.
   */
  private @Nullable Map<Integer, InstanceMessage.Report> othersReports(Subject subject) {
    int round = subject.slot().round();
    int needed = context.config().profile().reportsNeeded(round, context.membership()) - 1;
    Map<Integer, InstanceMessage.Report> received = reports.getOrDefault(round, Map.of());
    while (received.size() >= needed) {
      Map<Integer, InstanceMessage.Report> chosen = new TreeMap<>();
      received.entrySet().stream()
          .limit(needed)
          .forEach(entry -> chosen.put(entry.getKey(), entry.getValue()));
      if (chosen.isEmpty() || areSigned(subject, chosen)) {
        return chosen;
      }
      chosen.forEach(
          (signer, report) -> {
            if (!areSigned(subject, Map.of(signer, report))) {
              liars.set(signer);
              received.remove(signer);
            }
          });
    }
    return null;
  }

  private boolean areSigned(Subject subject, Map<Integer, InstanceMessage.Report> some) {
    ReportScheme scheme = context.rules().scheme();
    return scheme.isSigned(context.crypto(), subject, scheme.pack(context.crypto(), some, null));
  }

  private int firstLeader() {
    return context.epoch().leader(instance, 0);
  }
}
