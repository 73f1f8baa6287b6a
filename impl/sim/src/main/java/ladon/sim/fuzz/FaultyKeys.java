package ladon.sim.fuzz;

import java.util.List;
import java.util.stream.IntStream;
import ladon.core.crypto.Bytes;
import ladon.core.crypto.Crypto;
import ladon.core.crypto.Digest;
import ladon.core.crypto.Hasher;
import ladon.core.crypto.Signature;
import ladon.core.crypto.Signers;
import ladon.core.crypto.Statement;
import ladon.core.data.Certificate;
import ladon.core.data.Checkpoint;
import ladon.core.data.Phase;
import ladon.core.data.Request;
import ladon.core.data.StableCheckpoint;
import ladon.core.message.InstanceMessage;
import ladon.core.message.Message;
import ladon.core.rank.ReportScheme;
import ladon.core.rank.Subject;
import ladon.sim.check.Oracle;
import ladon.sim.world.Host;
import ladon.sim.world.World;

/** What the faulty replicas and the hostile clients can sign between them. */
final class FaultyKeys {
  /** Clients from this id on are hostile. */
  static final int FIRST_HOSTILE_CLIENT = 100;

  /** A node's decoder refuses a frame with much longer lists. */
  static final int LONGEST_LIST = 5000;

  private static final Digest MADE_UP = new Digest(1, 2, 3, 4);
  private static final Bytes MADE_UP_BYTES = Bytes.wrap(new byte[] {1, 2, 3});

  private final World world;
  private final List<Host> faulty;
  private final Oracle oracle;

  FaultyKeys(World world, List<Host> faulty, Oracle oracle) {
    this.world = world;
    this.faulty = faulty;
    this.oracle = oracle;
  }

  Hasher hasher() {
    return faulty.get(0).crypto();
  }

  Request request(int hostileClient, long sequence, Bytes payload) {
    Request request = world.keys().request(FIRST_HOSTILE_CLIENT + hostileClient, sequence, payload);
    oracle.onSigned(request, hasher());
    return request;
  }

  Signature madeUpSignature() {
    return faulty.get(0).crypto().sign(0, new Checkpoint(-1, -1, MADE_UP));
  }

  Object madeUp(Class<?> type) {
    if (type == Signers.class) {
      return Signers.of(IntStream.range(0, world.membership().replicas()).toArray());
    }
    return type == Digest.class ? MADE_UP : type == Bytes.class ? MADE_UP_BYTES : madeUpSignature();
  }

  /** A certificate or a checkpoint of the faulty replicas alone, or a hostile client's request. */
  Object signAlone(Object value) {
    Signers signers = Signers.of(faulty.stream().mapToInt(Host::id).toArray());
    if (value instanceof Certificate old) {
      return new Certificate(
          old.phase(), old.ballot(), signers, signTogether(old.phase().of(old.ballot())));
    } else if (value instanceof StableCheckpoint old) {
      return new StableCheckpoint(old.checkpoint(), signers, signTogether(old.checkpoint()));
    }
    Request old = (Request) value;
    return request(0, old.sequence(), old.payload());
  }

  /** The message as the replica would have signed it, whatever it now says. */
  Message signAs(Host host, Message message) {
    Crypto crypto = host.crypto();
    if (message instanceof InstanceMessage.Vote m) {
      return new InstanceMessage.Vote(
          m.phase(), m.ballot(), crypto.sign(0, m.phase().of(m.ballot())));
    } else if (message instanceof InstanceMessage.Propose m) {
      return new InstanceMessage.Propose(
          m.ballot(), crypto.sign(0, Phase.PROPOSE.of(m.ballot())), m.proof(), m.parent());
    } else if (message instanceof InstanceMessage.Report m) {
      return ReportScheme.of(host.config())
          .report(crypto, new Subject(m.slot(), m.digest(), m.rank()), m.rank(), m.certificate());
    } else if (message instanceof InstanceMessage.ViewChange m) {
      return new InstanceMessage.ViewChange(
          m.epoch(), m.instance(), m.view(), m.high(), crypto.sign(0, m.body()));
    } else if (message instanceof Message.CheckpointVote m) {
      return new Message.CheckpointVote(m.checkpoint(), crypto.sign(0, m.checkpoint()));
    }
    return message;
  }

  private Signature signTogether(Statement statement) {
    return faulty
        .get(0)
        .crypto()
        .aggregate(faulty.stream().map(host -> host.crypto().sign(0, statement)).toList());
  }
}
