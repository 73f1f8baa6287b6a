package ladon.node.run;

import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import ladon.core.crypto.Digest;
import ladon.core.crypto.Signers;
import ladon.core.data.Membership;
import ladon.node.state.HashLog;
import ladon.node.wire.Frame.Hashes.Hash;

/**
 * Compares this replica's results and snapshots with its peers'. Each conclusion about itself needs
 * the word of a correct replica, so f liars can bring about none.
 */
final class Comparison {
  private static final System.Logger LOG = System.getLogger(Comparison.class.getName());

  /** What a hash is of. */
  private record Subject(boolean isSnapshot, long position) {
    Subject(Hash hash) {
      this(hash.ofSnapshot(), hash.position());
    }

    @Override
    public String toString() {
      return isSnapshot ? "snapshot of epoch " + position : "results up to block " + (position - 1);
    }
  }

  /**
   * The outcome of a comparison.
   *
   * @param outvoted how this replica differs from f+1 peers, or nothing
   * @param split on what no f+1 replicas agree, or nothing
   * @param diverged the peers that differ from this replica and f others
   * @param agreedSnapshot the epoch of the latest own snapshot that f peers share, or -1
   */
  record Verdict(String outvoted, String split, Signers diverged, long agreedSnapshot) {}

  private final Membership membership;
  private final int self;
  private final Map<Integer, Map<Subject, Digest>> theirs = new TreeMap<>();
  private final BitSet named = new BitSet();
  private volatile Verdict verdict = new Verdict("", "", Signers.NONE, -1);

  Comparison(Membership membership, int self) {
    this.membership = membership;
    this.self = self;
  }

  /** Takes a peer's hashes in the place of its earlier ones. */
  synchronized void onHashes(int peer, List<Hash> hashes) {
    Map<Subject, Digest> said = new HashMap<>();
    hashes.stream()
        .limit(HashLog.MAX_HASHES)
        .forEach(hash -> said.put(new Subject(hash), hash.digest()));
    theirs.put(peer, said);
  }

  /** That of the last {@link #compare}. */
  Verdict verdict() {
    return verdict;
  }

  synchronized Verdict compare(List<Hash> own) {
    String outvoted = "";
    String split = "";
    long agreedSnapshot = verdict.agreedSnapshot();
    BitSet agreeing = new BitSet();
    BitSet differing = new BitSet();
    for (Hash hash : own) {
      Subject subject = new Subject(hash);
      Map<Digest, List<Integer>> camps = campsOn(subject);
      List<Integer> allies =
          camps.containsKey(hash.digest()) ? camps.get(hash.digest()) : List.of();
      camps.remove(hash.digest());
      for (List<Integer> camp : camps.values()) {
        if (camp.size() >= membership.weakQuorum() && outvoted.isEmpty()) {
          outvoted = "replicas %s agree on the %s, and this one differs".formatted(camp, subject);
        }
      }
      int heard = 1 + allies.size() + camps.values().stream().mapToInt(List::size).sum();
      if (1 + allies.size() >= membership.weakQuorum()) {
        allies.forEach(agreeing::set);
        camps.values().forEach(camp -> camp.forEach(differing::set));
        if (hash.ofSnapshot()) {
          agreedSnapshot = Math.max(agreedSnapshot, hash.position());
        }
      } else if (heard >= membership.replicas() - membership.faults()) {
        // So many hold f+1 correct ones, which would agree.
        split = "no %d replicas agree on the %s".formatted(membership.weakQuorum(), subject);
      }
    }
    verdict = new Verdict(outvoted, split, diverged(agreeing, differing), agreedSnapshot);
    return verdict;
  }

  private Map<Digest, List<Integer>> campsOn(Subject subject) {
    Map<Digest, List<Integer>> camps = new HashMap<>();
    theirs.forEach(
        (peer, said) -> {
          Digest digest = said.get(subject);
          if (digest != null) {
            camps.computeIfAbsent(digest, key -> new ArrayList<>()).add(peer);
          }
        });
    return camps;
  }

  /** A peer that has differed has stopped, and counts as diverged until it agrees again. */
  private Signers diverged(BitSet agreeing, BitSet differing) {
    BitSet all = verdict.diverged().toBitSet();
    all.andNot(agreeing);
    all.or(differing);
    for (int peer : differing.stream().filter(each -> !named.get(each)).toArray()) {
      named.set(peer);
      LOG.log(
          Level.WARNING,
          "replica {0}: the results or the snapshot of replica {1} differ from those that f+1 share",
          self,
          peer);
    }
    return Signers.of(all);
  }
}
