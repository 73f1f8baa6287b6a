package ladon.node.link;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.embedded.EmbeddedChannel;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import ladon.core.crypto.Bytes;
import ladon.core.crypto.Digest;
import ladon.core.data.Request;
import ladon.core.message.Message;
import ladon.crypto.RawSignature;
import ladon.node.Client;
import ladon.node.Rig;
import ladon.node.app.KeyValueStore;
import ladon.node.setup.Address;
import ladon.node.setup.Charter;
import ladon.node.setup.Secrets;
import ladon.node.wire.Codec;
import ladon.node.wire.Frame;
import ladon.node.wire.Party;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What a live replica turns away. After each test the cluster must still work. */
@Timeout(120)
class GuardTest {
  @TempDir static Path directory;
  private static Rig rig;
  private static Rig foreign;
  private static Charter charter;
  private static Client client;

  @BeforeAll
  static void start() throws IOException {
    rig = new Rig(directory.resolve("ours")).start(0, 1, 2);
    foreign = new Rig(directory.resolve("theirs"));
    charter = rig.home.charter();
    client = rig.own(rig.cluster.connect(0));
  }

  @AfterAll
  static void stop() throws Exception {
    rig.close();
  }

  /** With the fourth replica down, that needs the one that was pestered. */
  @AfterEach
  void theClusterCarriesOn() {
    assertThat(Rig.call(client, KeyValueStore.increment("n"))).isNotNull();
  }

  private static Socket plain() throws IOException {
    Address address = charter.replicas().get(0).address();
    Socket socket = new Socket(address.host(), address.port());
    socket.setSoTimeout(5000);
    return socket;
  }

  /** Connects with the JDK's TLS, and a party's keys from the given cluster. */
  private static Socket as(Rig cluster, Party party) throws Exception {
    Secrets secrets = cluster.home.secrets(cluster.home.charter(), party);
    KeyStore keys = KeyStore.getInstance("JKS");
    keys.load(null, null);
    keys.setKeyEntry(
        "key", secrets.tlsKey(), new char[0], new Certificate[] {secrets.certificate()});
    KeyManagerFactory managers = KeyManagerFactory.getInstance("SunX509");
    managers.init(keys, new char[0]);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(managers.getKeyManagers(), new TrustManager[] {new Tls(charter, secrets)}, null);
    return context.getSocketFactory().createSocket(plain(), null, 0, true);
  }

  private static byte[] framed(Frame... frames) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (Frame frame : frames) {
      byte[] encoded = Codec.encode(frame);
      new DataOutputStream(bytes).writeInt(encoded.length);
      bytes.write(encoded);
    }
    return bytes.toByteArray();
  }

  private static Frame hello() {
    return new Frame.Hello(charter.fingerprint());
  }

  /** Sends the bytes, and says whether the replica then closed the connection. */
  private static boolean isTurnedAway(Socket socket, byte[]... parts) throws IOException {
    try (socket) {
      for (byte[] part : parts) {
        socket.getOutputStream().write(part);
      }
      socket.getInputStream().readAllBytes();
      return true;
    } catch (java.net.SocketTimeoutException stillOpen) {
      return false;
    } catch (IOException reset) {
      return true;
    }
  }

  private static byte[] noise() {
    byte[] bytes = new byte[4096];
    new Random(1).nextBytes(bytes);
    return bytes;
  }

  @Test
  void aKnownClientIsLetIn() throws Exception {
    assertThat(isTurnedAway(as(rig, Party.client(1)), framed(hello(), new Frame.Inquiry())))
        .isFalse();
  }

  @Test
  void anUnknownPeerAndAnUnknownClientAreTurnedAway() throws Exception {
    assertThat(isTurnedAway(as(foreign, Party.replica(3)), framed(hello()))).isTrue();
    assertThat(isTurnedAway(as(foreign, Party.client(1)), framed(hello()))).isTrue();
  }

  @Test
  void anOversizedFrameIsTurnedAwayUnread() throws Exception {
    byte[] length =
        ByteBuffer.allocate(4).putInt(new Codec(charter.config()).maxFrameBytes() + 1).array();
    assertThat(isTurnedAway(as(rig, Party.replica(3)), framed(hello()), length)).isTrue();
  }

  @Test
  void randomBytesAreTurnedAwayOutsideTlsAndInside() throws Exception {
    assertThat(isTurnedAway(plain(), noise())).isTrue();
    assertThat(
            isTurnedAway(
                as(rig, Party.replica(3)), framed(hello()), new byte[] {0, 0, 16, 0}, noise()))
        .isTrue();
  }

  @Test
  void otherSettingsAndAnothersFramesAreTurnedAway() throws Exception {
    Request others = new Request(0, 0, Bytes.EMPTY, new RawSignature(Bytes.EMPTY));
    assertThat(isTurnedAway(as(rig, Party.replica(3)), framed(new Frame.Hello(Digest.NIL))))
        .isTrue();
    assertThat(
            isTurnedAway(
                as(rig, Party.client(1)), framed(hello(), new Frame.Peer(new Message.Pull(0)))))
        .isTrue();
    assertThat(isTurnedAway(as(rig, Party.client(1)), framed(hello(), new Frame.Submit(others))))
        .isTrue();
  }

  @Test
  void idleStrangersGiveWayToNewcomers() throws Exception {
    List<Socket> idle = new ArrayList<>();
    for (int count = 0; count <= Strangers.MAX; count++) {
      idle.add(plain());
    }
    assertThat(isTurnedAway(idle.get(0))).isTrue();
    try (Client newcomer = rig.cluster.connect(1)) {
      assertThat(newcomer.status(0).get().epoch()).isNotNegative();
    }
    for (Socket socket : idle) {
      socket.close();
    }
  }

  @Test
  void aReplicaCannotAnswerAtAnothersAddress() throws Exception {
    Party two = Party.replica(2);
    Party one = Party.client(1);
    try (Network impostor = new Network(charter, two, rig.home.secrets(charter, two));
        Network dupe = new Network(charter, one, rig.home.secrets(charter, one))) {
      impostor.listener((from, frame, done) -> {}).bind(charter.replicas().get(3).address());
      Dialler three = dupe.dialler(3, (from, frame, done) -> {});
      three.connect();
      Rig.await(() -> dupe.lastRefusal().contains("it holds the key of replica 2"));
      assertThat(three.isConnected()).isFalse();
    }
  }

  @Test
  void aPartyWithTooMuchWaitingIsNotReadAndCannotGetAroundThat() {
    Allowance allowance = new Allowance(2000);
    EmbeddedChannel channel = new EmbeddedChannel();
    Runnable first = allowance.charge(1000, channel);
    assertThat(channel.config().isAutoRead()).isTrue();
    Runnable second = allowance.charge(2500, channel);
    assertThat(channel.config().isAutoRead()).isFalse();
    assertThat(allowance.charge(1, new EmbeddedChannel())).isNull();
    List.of(first, second).forEach(Runnable::run);
    assertThat(channel.config().isAutoRead()).isTrue();
  }
}
