package ladon.node.run;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import ladon.core.data.Membership;
import ladon.core.message.Message;
import ladon.node.link.Dialler;
import ladon.node.link.Network;
import ladon.node.wire.BadFrame;
import ladon.node.wire.Codec;
import ladon.node.wire.Frame;

/** This replica's connections to the others, and what they last said of their progress. */
final class Peers {
  private record Heard(long epoch, boolean abstains, long atNanos) {}

  private final Membership membership;
  private final Map<Integer, Dialler> diallers = new HashMap<>();
  private final Map<Integer, Heard> statuses = new ConcurrentHashMap<>();

  Peers(Network network, Membership membership, int self) {
    this.membership = membership;
    for (int id = 0; id < membership.replicas(); id++) {
      if (id != self) {
        diallers.put(
            id,
            network.dialler(
                id,
                (from, frame, done) -> {
                  throw new BadFrame("a frame on a connection that it did not open");
                }));
      }
    }
  }

  void connect() {
    diallers.values().forEach(Dialler::connect);
  }

  void send(int to, Frame frame) {
    send(to, Codec.encode(frame));
  }

  void send(int to, byte[] frame) {
    Objects.requireNonNull(diallers.get(to)).send(frame);
  }

  void broadcast(Message message) {
    byte[] frame = Codec.encode(new Frame.Peer(message));
    for (Dialler peer : diallers.values()) {
      if (message instanceof Message.Status) {
        // A replica that has lost its disk must not be given one from before the loss.
        peer.sendIfConnected(frame);
      } else {
        peer.send(frame);
      }
    }
  }

  /** For a frame that is repeated anyway, and so need not wait for a peer that is away. */
  void sendToConnected(Frame frame) {
    byte[] bytes = Codec.encode(frame);
    diallers.values().forEach(peer -> peer.sendIfConnected(bytes));
  }

  boolean isCongested(int peer) {
    return Objects.requireNonNull(diallers.get(peer)).isCongested();
  }

  int connected() {
    return (int) diallers.values().stream().filter(Dialler::isConnected).count();
  }

  void onStatus(int peer, Message.Status status) {
    statuses.put(peer, new Heard(status.epoch(), status.abstains(), System.nanoTime()));
  }

  /** The connected peers that say that they do not vote. */
  List<Integer> abstaining() {
    return connectedAnd(Heard::abstains);
  }

  /** The connected peers that vote, but whose last status is older than this. */
  List<Integer> silentFor(long ms) {
    long now = System.nanoTime();
    return connectedAnd(
        heard -> !heard.abstains() && now - heard.atNanos() > TimeUnit.MILLISECONDS.toNanos(ms));
  }

  private List<Integer> connectedAnd(Predicate<Heard> test) {
    return statuses.entrySet().stream()
        .filter(peer -> Objects.requireNonNull(diallers.get(peer.getKey())).isConnected())
        .filter(peer -> test.test(peer.getValue()))
        .map(Map.Entry::getKey)
        .sorted()
        .toList();
  }

  /** Whether an honest peer is more than an epoch beyond this one. */
  boolean areFarAheadOf(long epoch) {
    return statuses.values().stream().filter(heard -> heard.epoch() > epoch + 1).count()
        >= membership.weakQuorum();
  }
}
