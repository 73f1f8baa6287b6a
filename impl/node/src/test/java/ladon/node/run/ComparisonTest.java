package ladon.node.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import ladon.core.crypto.Digest;
import ladon.core.crypto.Signers;
import ladon.core.data.Membership;
import ladon.node.wire.Frame.Hashes.Hash;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ComparisonTest {
  private final Comparison seven = new Comparison(new Membership(7), 0);

  private static List<Hash> said(int value) {
    return List.of(new Hash(true, 5, new Digest(value, 0, 0, 0)));
  }

  @Property(tries = 300, seed = "1")
  void fLiarsBringAboutNoVerdictWhoeverElseHasBeenHeard(
      @ForAll @IntRange(min = 4, max = 10) int replicas, @ForAll long seed) {
    Membership membership = new Membership(replicas);
    Comparison comparison = new Comparison(membership, 0);
    Random random = new Random(seed);
    List<Integer> peers = new ArrayList<>(IntStream.range(1, replicas).boxed().toList());
    Collections.shuffle(peers, random);
    for (int peer : peers) {
      List<Hash> lie = Collections.nCopies(3, said(2 + random.nextInt(2)).get(0));
      comparison.onHashes(peer, peer <= membership.faults() ? lie : said(1));
      Comparison.Verdict verdict = comparison.compare(said(1));
      assertThat(verdict.outvoted() + verdict.split()).isEmpty();
      assertThat(verdict.diverged().limit()).isLessThanOrEqualTo(membership.weakQuorum());
    }
    assertThat(comparison.verdict().diverged().count()).isEqualTo(membership.faults());
    assertThat(comparison.verdict().agreedSnapshot()).isEqualTo(5);
  }

  @Test
  void fPlusOnePeersOutvoteIt() {
    List.of(1, 2).forEach(peer -> seven.onHashes(peer, said(2)));
    seven.onHashes(3, List.of(new Hash(false, 5, said(2).get(0).digest())));
    assertThat(seven.compare(said(1)).outvoted()).isEmpty();
    seven.onHashes(3, said(2));
    assertThat(seven.compare(said(1)).outvoted())
        .isEqualTo("replicas [1, 2, 3] agree on the snapshot of epoch 5, and this one differs");
  }

  @Test
  void itIsSplitOnceAllButFHaveSpokenAndUntilEnoughAgree() {
    List.of(1, 2, 3).forEach(peer -> seven.onHashes(peer, said(peer)));
    assertThat(seven.compare(said(1)).split()).isEmpty();
    seven.onHashes(4, said(2));
    assertThat(seven.compare(said(1)).split()).contains("no 3 replicas agree");
    seven.onHashes(5, said(1));
    assertThat(seven.compare(said(1)).split()).isEmpty();
  }

  @Test
  void aPeerStaysDivergedUntilItAgreesAgain() {
    List.of(1, 2).forEach(peer -> seven.onHashes(peer, said(1)));
    seven.onHashes(6, said(2));
    assertThat(seven.compare(said(1)).diverged()).isEqualTo(Signers.of(6));
    assertThat(seven.compare(List.of()).diverged()).isEqualTo(Signers.of(6));
    seven.onHashes(6, said(1));
    assertThat(seven.compare(said(1)).diverged()).isEqualTo(Signers.NONE);
  }
}
