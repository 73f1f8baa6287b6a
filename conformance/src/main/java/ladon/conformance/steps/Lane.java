package ladon.conformance.steps;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import ladon.conformance.format.Origin;
import ladon.core.data.Ballot;
import ladon.core.data.Block;
import ladon.core.trace.TraceEvent;
import org.jspecify.annotations.Nullable;

/** One honest replica's part in one instance of one epoch. */
final class Lane {
  /** By round. A report has the form of a block, with the reported rank. */
  final TreeMap<Integer, List<Logged<Block>>> reports = new TreeMap<>();

  final Map<Integer, Logged<Block>> commits = new HashMap<>();

  /** The first round that it has not committed, and the rank before that. */
  int nextRound = 1;

  long lastRank;
  boolean closed;

  int view;
  int asked;
  @Nullable Origin viewAt;
  final TreeMap<Integer, Logged<TraceEvent.ViewChange>> requests = new TreeMap<>();
  final List<Logged<TraceEvent.NewView>> entries = new ArrayList<>(0);

  /** The certificate from which it entered its view. */
  @Nullable Ballot base;

  @Nullable Logged<Ballot> high;
  @Nullable Logged<Ballot> lock;
  @Nullable Logged<Ballot> lastVote;
  @Nullable Logged<Ballot> lastProposal;

  /** The blocks, a closing nil among them, on which it has seen a three-chain. */
  final Map<Integer, Block> chained = new HashMap<>();

  Lane(long rankBefore) {
    this.lastRank = rankBefore;
  }

  List<Logged<Block>> reportsFor(int round) {
    return reports.getOrDefault(round, List.of());
  }

  void report(Block report, Origin origin) {
    if (!hasReported(report)) {
      reports
          .computeIfAbsent(report.round(), r -> new ArrayList<>(1))
          .add(new Logged<>(report, origin));
    }
  }

  boolean hasReported(Block report) {
    for (Logged<Block> made : reportsFor(report.round())) {
      if (made.value().equals(report)) {
        return true;
      }
    }
    return false;
  }

  void request(TraceEvent.ViewChange event, Origin origin) {
    asked = event.view();
    viewAt = origin;
    requests.put(event.view(), new Logged<>(event, origin));
  }

  void commit(Block block, Origin origin) {
    commits.put(block.round(), new Logged<>(block, origin));
    for (var next = commits.get(nextRound); next != null; next = commits.get(nextRound)) {
      lastRank = next.value().rank();
      nextRound++;
    }
  }

  static @Nullable Ballot ballot(@Nullable Logged<Ballot> logged) {
    return logged == null ? null : logged.value();
  }

  static @Nullable Origin origin(@Nullable Logged<?> logged) {
    return logged == null ? null : logged.origin();
  }
}
