package ladon.node.run;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ThrottleTest {
  private long nowMs = 5000;
  private final Throttle throttle = new Throttle(4, 1_000_000, () -> nowMs * 1_000_000);

  private int serve(int peer) {
    int served = 0;
    for (; served < 1000 && throttle.allows(peer); served++) {
      throttle.spend(peer, 100_000);
    }
    return served;
  }

  @Test
  void eachPeerGetsItsOwnRateAndCanSaveOneSecondOfIt() {
    assertThat(serve(1)).isEqualTo(10);
    assertThat(serve(2)).isEqualTo(10);
    nowMs += 300;
    assertThat(serve(1)).isEqualTo(3);
    nowMs += 60_000;
    assertThat(serve(1)).isEqualTo(10);
  }
}
