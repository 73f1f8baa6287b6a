package ladon.node.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import ladon.core.crypto.Bytes;
import ladon.core.data.Request;
import ladon.crypto.RawSignature;
import ladon.node.Rig;
import ladon.node.app.KeyValueStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class StallWatchTest {
  @TempDir Path directory;
  private long nowNanos;

  private void pass(int seconds, StallWatch watch, Request retried) {
    for (int second = 0; second < seconds; second++) {
      nowNanos += TimeUnit.SECONDS.toNanos(1);
      watch.onRequest(retried);
      watch.onTick();
    }
  }

  private static Request request(long sequence) {
    return new Request(0, sequence, Bytes.EMPTY, new RawSignature(Bytes.EMPTY));
  }

  @Test
  void aRequestIsFollowedOnlyWhileItsClientRepeatsIt() throws Exception {
    try (Rig rig = new Rig(directory)) {
      Service service =
          rig.own(Service.start(new Launch(rig.home, rig.home.charter(), 0, new KeyValueStore())));
      List<Request> repeated = new ArrayList<>();
      StallWatch watch = new StallWatch(service.machine(), repeated::add, () -> nowNanos);
      watch.onRequest(request(0));
      pass(60, watch, request(0));
      assertThat(watch.stalledMs()).isEqualTo(60_000);
      assertThat(repeated).hasSize(15);

      pass(16, watch, request(1));
      repeated.clear();
      pass(60, watch, request(1));
      assertThat(watch.stalledMs()).isZero();
      assertThat(repeated).isEmpty();
    }
  }
}
