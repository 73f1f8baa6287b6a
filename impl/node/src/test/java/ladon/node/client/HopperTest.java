package ladon.node.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import ladon.core.config.Limits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class HopperTest {
  private final List<Parcel> abandoned = new ArrayList<>();

  /** It has room for 4,096 bytes. */
  private final Hopper hopper =
      new Hopper(
          new Limits(8, 4096, 8, 8192, 8192, 0),
          Duration.ofMillis(20),
          () -> {},
          abandoned::add,
          () -> "a diagnosis");

  private CompletableFuture<byte[]> add(int bytes) {
    return hopper.add(new byte[bytes], true);
  }

  @Test
  void aCallerWhoWaitsInVainIsToldThatNothingWasSent() {
    add(3000);
    add(3000);
    assertThatThrownBy(add(1)::get)
        .hasCauseInstanceOf(TimeoutException.class)
        .hasMessageContainingAll("was not sent", "a diagnosis");
  }

  @Test
  void eachWayOfGivingUpMakesRoomAndKeepsTheTransactionBack() {
    add(1);
    for (int count = 0; count < 3; count++) {
      assertThat(add(3000).cancel(false)).isTrue();
      assertThat(add(3000).completeExceptionally(new TimeoutException())).isTrue();
      assertThat(add(3000).complete(null)).isTrue();
    }
    add(2);
    assertThat(hopper.take(true).transactions()).containsExactly(new byte[1], new byte[2]);
    assertThat(hopper.isEmpty()).isTrue();
  }

  @Test
  void aSentParcelIsAbandonedWithItsLastTransactionAndResentWithoutThoseGivenUp() {
    CompletableFuture<byte[]> first = add(1);
    CompletableFuture<byte[]> second = add(3900);
    Parcel parcel = hopper.take(true).parcel();
    first.cancel(false);
    assertThat(hopper.putBack(parcel)).isTrue();
    assertThat(hopper.take(true).transactions()).containsExactly(new byte[3900]);
    add(3000);
    assertThat(abandoned).isEmpty();

    second.cancel(false);
    assertThat(abandoned).containsExactly(parcel);
    assertThat(hopper.putBack(parcel)).isFalse();
    assertThat(add(1)).isNotDone();
  }

  @Test
  void theCallbackOfATimeOutDoesNotWaitForRoom() {
    CompletableFuture<byte[]> first = add(1);
    add(3000);
    add(3000);
    CompletableFuture<CompletableFuture<byte[]>> again = first.handle((result, failure) -> add(1));
    first.completeExceptionally(new TimeoutException());
    assertThat(again.join()).isNotDone();
  }
}
