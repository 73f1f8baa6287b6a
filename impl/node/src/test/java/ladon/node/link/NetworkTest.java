package ladon.node.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import ladon.core.crypto.Bytes;
import ladon.node.Rig;
import ladon.node.setup.Charter;
import ladon.node.wire.BadFrame;
import ladon.node.wire.Codec;
import ladon.node.wire.Frame;
import ladon.node.wire.Party;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class NetworkTest {
  private static final Receiver DEAF = (from, frame, done) -> done.run();

  private Rig rig;
  private Charter charter;

  @BeforeEach
  void makeCluster(@TempDir Path directory) throws IOException {
    rig = new Rig(directory);
    charter = rig.home.charter();
  }

  @AfterEach
  void close() throws Exception {
    rig.close();
  }

  private Network network(Party party, Charter view, Names names) throws IOException {
    return rig.own(new Network(view, party, rig.home.secrets(view, party), names));
  }

  private Network replicaZero(Receiver receiver) throws IOException {
    Network network = network(Party.replica(0), charter, Names.SYSTEM);
    network.listener(receiver).bind(charter.replicas().get(0).address());
    return network;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void namesThatNeverResolveDelayNoOtherPeerAndNoClose(boolean client) throws Exception {
    replicaZero(DEAF);
    Path file = rig.home.directory().resolve("cluster.toml");
    Files.writeString(
        file,
        Files.readString(file)
            .replaceFirst("address = \"127.0.0.1", "address = \"quick")
            .replace("address = \"127.0.0.1", "address = \"slow"));
    CompletableFuture<Void> testEnded = new CompletableFuture<>();
    AtomicInteger waiting = new AtomicInteger();
    Names names =
        new Names(
            host -> {
              if (host.equals("slow")) {
                waiting.incrementAndGet();
                testEnded.join();
                throw new UnknownHostException(host);
              }
              // Nothing listens at the first.
              return new InetAddress[] {
                InetAddress.getByName("127.0.0.2"), InetAddress.getByName("127.0.0.1")
              };
            });
    try (Network network =
        network(client ? Party.client(0) : Party.replica(1), rig.home.charter(), names)) {
      network.dialler(2, DEAF).connect();
      network.dialler(3, DEAF).connect();
      Rig.await(() -> waiting.get() == 2);
      Dialler zero = network.dialler(0, DEAF);
      zero.connect();
      Rig.await(zero::isConnected);
    }
    assertThat(waiting).hasValue(2);
    testEnded.complete(null);
  }

  /** Sends large frames to replica 0 until it has been handed so many. */
  private Network pester(int count, Runnable onFrame) throws Exception {
    AtomicInteger handed = new AtomicInteger();
    Network zero =
        replicaZero(
            (from, frame, done) -> {
              handed.incrementAndGet();
              onFrame.run();
            });
    Dialler dialler = network(Party.replica(1), charter, Names.SYSTEM).dialler(0, DEAF);
    dialler.connect();
    byte[] frame = Codec.encode(new Frame.Chunk(0, 0, Bytes.wrap(new byte[Frame.Chunk.BYTES])));
    Rig.await(
        () -> {
          dialler.send(frame);
          return handed.get() >= count;
        });
    return zero;
  }

  @Test
  void aFaultHereIsNeitherBlamedOnThePeerNorChargedToIt() throws Exception {
    // Smaller frames make for a smaller allowance.
    rig = new Rig(rig.home.directory().resolve("small"), "batch-bytes", "4096");
    charter = rig.home.charter();
    int beyondTheAllowance =
        4 * new Codec(charter.config()).maxFrameBytes() / Frame.Chunk.BYTES + 2;
    Network zero =
        pester(
            beyondTheAllowance,
            () -> {
              throw new IllegalStateException("a bug");
            });
    assertThat(zero.refusals()).isZero();
    assertThat(zero.failure()).isNotDone();
  }

  @Test
  void anErrorOnTheNetworksThreadIsMadeKnown() throws Exception {
    Network zero =
        pester(
            1,
            () -> {
              throw new OutOfMemoryError("no room");
            });
    assertThatThrownBy(zero.failure()::join).hasRootCauseMessage("no room");
    assertThat(zero.refusals()).isZero();
  }

  @Test
  void aPeersTextIsShortAndEscaped() throws Exception {
    Network zero =
        pester(
            1,
            () -> {
              throw new BadFrame("\u001b[2J\n".repeat(10_000));
            });
    Rig.await(() -> zero.refusals() > 0);
    assertThat(zero.lastRefusal()).startsWith("replica 1: \\u001b[2J").matches("[ -~]{1,400}");
  }

  @Test
  void framesComeWholeAndTakeRoomOnlyAsTheyArrive() {
    Random random = new Random(1);
    List<byte[]> sent = new ArrayList<>();
    ByteBuf stream = Unpooled.buffer();
    for (int bits = 0; bits <= 20; bits++) {
      sent.add(new byte[1 + random.nextInt(1 << bits)]);
      random.nextBytes(sent.get(bits));
      stream.writeBytes(Connection.framed(sent.get(bits)));
    }
    FrameSplitter splitter = new FrameSplitter();
    List<byte[]> received = new ArrayList<>();
    while (stream.isReadable()) {
      int most = Math.min(stream.readableBytes(), 1 << random.nextInt(12));
      for (ByteBuf piece = stream.readSlice(most); piece.isReadable(); ) {
        byte[] frame = splitter.read(piece, 1 << 20);
        if (frame != null) {
          received.add(frame);
        }
      }
    }
    assertThat(received).containsExactlyElementsOf(sent);

    assertThat(splitter.read(Unpooled.buffer().writeInt(1 << 20).writeByte(1), 1 << 20)).isNull();
    assertThat(splitter.heldBytes()).isEqualTo(FrameSplitter.GROWTH);
  }
}
