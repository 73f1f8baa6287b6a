package ladon.node.run;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Predicate;
import ladon.core.data.Request;
import ladon.core.message.InstanceMessage;
import ladon.core.message.Message;
import ladon.core.step.Event;
import ladon.node.link.Receiver;
import ladon.node.wire.BadFrame;
import ladon.node.wire.Frame;
import ladon.node.wire.Party;

/** Gives each frame to the part that it is for, if its sender may send it. */
final class Inbox implements Receiver {
  private static final int CHECKS_PER_TICK = 256;

  /** The parts that hear from clients. */
  record ForClients(Desk desk, Inquiries inquiries, StallWatch stalls) {}

  /** The parts that hear from peers. {@code helper} is the thread that drives the download. */
  record ForPeers(
      Peers peers,
      Librarian librarian,
      Download download,
      Stage<Stage.Task> helper,
      Comparison comparison) {}

  private final Driver driver;
  private final ForClients clients;
  private final ForPeers replicas;
  private final Predicate<Request> isSigned;
  private final Consumer<Throwable> onFailure;
  private final Map<Integer, Long> checkedAhead = new ConcurrentHashMap<>();

  /** Dropped frames still count as waiting until the next tick, so that TCP slows their sender. */
  private final Queue<Runnable> dropped = new ConcurrentLinkedQueue<>();

  Inbox(
      Driver driver,
      ForClients clients,
      ForPeers replicas,
      Predicate<Request> isSigned,
      Consumer<Throwable> onFailure) {
    this.driver = driver;
    this.clients = clients;
    this.replicas = replicas;
    this.isSigned = isSigned;
    this.onFailure = onFailure;
  }

  @Override
  public void onOpen(Party party) {
    if (party.isClient()) {
      clients.desk().greet(party.id());
    }
  }

  @Override
  public void onFrame(Party from, Frame frame, Runnable done) {
    if (from.isClient()) {
      fromClient(from, frame, done);
    } else if (frame instanceof Frame.Peer peer) {
      fromCore(from.id(), peer.message(), done);
    } else if (frame instanceof Frame.Hashes hashes) {
      replicas.comparison().onHashes(from.id(), hashes.hashes());
      done.run();
    } else if (frame instanceof Frame.ChunkWanted wanted) {
      replicas.librarian().onChunkWanted(from.id(), wanted);
      done.run();
    } else if (frame instanceof Frame.Offers offers) {
      toHelper(done, () -> replicas.download().onOffers(from.id(), offers.snapshots()));
    } else if (frame instanceof Frame.Chunk chunk) {
      toHelper(done, () -> replicas.download().onChunk(from.id(), chunk));
    } else {
      throw new BadFrame("a frame that is not a replica's to send");
    }
  }

  void onTick() {
    checkedAhead.clear();
    for (int left = dropped.size(); left > 0; left--) {
      dropped.remove().run();
    }
  }

  private void fromCore(int from, Message message, Runnable done) {
    if (message instanceof Message.Status status) {
      replicas.peers().onStatus(from, status);
      replicas.librarian().onStatus(from, message.epoch());
    } else if (message instanceof InstanceMessage.Announce announce) {
      checkAhead(from, announce.batch().requests());
    } else if (message instanceof Message.Forward forward) {
      checkAhead(from, forward.requests());
    }
    driver.offer(new Event.Receive(from, message), done);
  }

  private void fromClient(Party from, Frame frame, Runnable done) {
    if (frame instanceof Frame.Submit submit && submit.request().client() == from.id()) {
      onSubmit(submit.request(), done);
    } else if (!(frame instanceof Frame.Inquiry)) {
      throw new BadFrame("a frame that is not this client's to send");
    } else if (clients.desk().admitInquiry(from.id())) {
      clients.inquiries().onInquiry(from);
      done.run();
    } else {
      dropped.add(done);
    }
  }

  private void onSubmit(Request request, Runnable done) {
    try {
      switch (clients.desk().onSubmit(request)) {
        case ORDER -> order(request, done);
        case HANDLED -> done.run();
        case OVER_BUDGET -> dropped.add(done);
      }
    } catch (IOException e) {
      onFailure.accept(e);
    }
  }

  /** One that was held may be let go by the application's thread, which must take no step. */
  private void order(Request request, Runnable done) {
    Thread reader = Thread.currentThread();
    Runnable order =
        () -> {
          clients.stalls().onRequest(request);
          if (reader.equals(Thread.currentThread())) {
            driver.offer(new Event.Submit(request), done);
          } else {
            driver.post(new Event.Submit(request));
            done.run();
          }
        };
    clients.desk().inTurn(request, order, () -> dropped.add(done));
  }

  /**
   * The core makes the same checks, and then finds them done. It makes only those that it needs, so
   * a peer that sends more than its share of requests is left to the core.
   */
  private void checkAhead(int peer, List<Request> requests) {
    for (Request request : requests) {
      if (checkedAhead.merge(peer, 1L, Long::sum) > CHECKS_PER_TICK || !isSigned.test(request)) {
        return;
      }
    }
  }

  private void toHelper(Runnable done, Stage.Task task) {
    replicas
        .helper()
        .put(
            () -> {
              done.run();
              task.run();
            },
            0);
  }
}
