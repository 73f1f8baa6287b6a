package ladon.sim.baseline;

import java.util.ArrayDeque;
import java.util.List;
import ladon.core.client.Buckets;
import ladon.core.config.Config;
import ladon.core.config.Limits;
import ladon.core.crypto.Bytes;
import ladon.core.crypto.Claim;
import ladon.core.crypto.Crypto;
import ladon.core.crypto.Digest;
import ladon.core.crypto.Encodable;
import ladon.core.crypto.Signature;
import ladon.core.crypto.Statement;
import ladon.core.data.Batch;
import ladon.core.data.Block;
import ladon.core.data.Request;
import ladon.core.epoch.Epoch;
import ladon.core.instance.Context;
import ladon.core.instance.Instance;
import ladon.core.instance.Lane;
import ladon.core.instance.Pace;
import ladon.core.message.InstanceMessage;
import ladon.core.message.Message;
import ladon.core.step.Effect;
import ladon.core.step.Effects;
import ladon.core.step.Timer;
import ladon.core.trace.TraceEvent;
import org.jspecify.annotations.Nullable;

/**
 * DQBFT's ordering instance for one epoch: a PBFT instance whose requests are references. It runs
 * under the complement of the epoch's number, which keeps its messages and signatures apart from
 * those of the other instances. Its leader proposes whenever a reference waits, at no set pace.
 */
final class Sequencer implements Lane.Listener {
  /** The instance number that its timers have outside. */
  static final int TIMER = -1;

  /** The link vouches for a reference, so it needs no signature. */
  private static final Signature UNSIGNED = () -> 0;

  /** Names the block, if any, that an instance decides in a round. */
  record Reference(int instance, int round) {}

  /** The replica's keys, with any reference to a slot of the epoch standing as signed. */
  private record Keys(Crypto crypto, int instances) implements Crypto {
    @Override
    public Digest hash(Encodable value) {
      return crypto.hash(value);
    }

    @Override
    public Signature sign(int key, Statement statement) {
      return crypto.sign(key, statement);
    }

    @Override
    public Signature aggregate(List<Signature> signatures) {
      return crypto.aggregate(signatures);
    }

    @Override
    public boolean verify(List<Claim> claims, Signature signature) {
      return crypto.verify(claims, signature);
    }

    @Override
    public boolean verifyClient(int client, Statement statement, Signature signature) {
      return client >= 0 && client < instances;
    }
  }

  private final Effects outside;
  private final Context context;
  private final Batches batches;
  private final Lane lane;
  private final Instance instance;
  private final ArrayDeque<Reference> ordered = new ArrayDeque<>();
  private int quota;
  private boolean mayPropose;

  /** Orders at least {@code quota} references, to instances of at most {@code slots} rounds. */
  Sequencer(Context data, int slots, int quota) {
    Config config = data.config();
    Epoch epoch =
        new Epoch(
            ~data.epoch().number(),
            0,
            Integer.MAX_VALUE,
            config.replicas(),
            List.of(data.epoch().leader(0, 0)));
    Crypto keys = new Keys(data.crypto(), data.epoch().instances());
    Limits limits = new Limits(Integer.MAX_VALUE, Integer.MAX_VALUE, slots, Long.MAX_VALUE / 2, 0);
    // Its beats come from the references, so the pace's own timer goes nowhere.
    Pace pace =
        new Pace(
            config.toBuilder().timing(config.timing().withBlockIntervalMs(1)).build(),
            new Effects());
    Seat seat =
        new Seat(
            config.toBuilder().cutRequests(Integer.MAX_VALUE).build(),
            data.self(),
            keys,
            new Effects(),
            new Buckets(limits, keys, epoch),
            pace);
    this.outside = data.effects();
    this.quota = quota;
    this.context = SlotRules.context(seat, epoch, view -> false);
    this.batches = new Batches(outside);
    this.lane = new Lane(context, 0, this);
    this.instance = Instance.of(context, 0, lane);
  }

  /** The oldest ordered reference that has not been skipped. */
  @Nullable Reference peek() {
    return ordered.peek();
  }

  /** Drops that reference, and returns the next. */
  @Nullable Reference skip() {
    ordered.remove();
    return ordered.peek();
  }

  boolean isFinished() {
    return quota <= 0;
  }

  /** Has the slot ordered, unless it already is. */
  void offer(int dataInstance, int round) {
    if (context.buckets().add(new Request(dataInstance, round - 1, Bytes.EMPTY, UNSIGNED))) {
      wake();
      advance();
    }
  }

  void onMessage(int from, Message message) {
    if (message instanceof InstanceMessage about) {
      if (about instanceof InstanceMessage.NewView) {
        wake();
      }
      instance.onMessage(from, about);
    } else if (message instanceof Message.Status status && from != context.self()) {
      instance.help(from, status.instances().get(0));
    } else if (message instanceof Message.Fetch fetch) {
      batches.serve(from, fetch.block(), lane);
    } else if (message instanceof Message.Fetched fetched) {
      lane.offer(fetched.batch());
      instance.advance();
    }
    flush();
  }

  void onTimeout(Timer timer) {
    instance.onTimeout(new Timer(timer.kind(), 0));
    flush();
  }

  void onTick() {
    lane.onTick();
    instance.onTick();
    outside.broadcast(new Message.Status(context.epoch().number(), List.of(instance.progress())));
    flush();
  }

  void advance() {
    instance.advance();
    flush();
  }

  @Override
  public void onCommit(Block block, Batch batch) {
    context.buckets().commit(batch);
    batches.keep(batch);
    for (Request request : batch.requests()) {
      ordered.add(new Reference(request.client(), (int) request.sequence() + 1));
    }
    quota -= batch.requests().size();
    if (isFinished()) {
      lane.end();
    }
    wake();
  }

  @Override
  public void onEnd(int index) {
    // It ends only with the block that fills the quota.
  }

  private void wake() {
    if (!mayPropose && !context.buckets().waiting(0).isEmpty()) {
      mayPropose = true;
      context.pace().onBeat();
    }
  }

  private void flush() {
    for (Effect effect : context.effects().drain()) {
      if (effect instanceof Effect.SetTimer set) {
        outside.setTimer(new Timer(set.timer().kind(), TIMER), set.delayMs());
        continue;
      }
      if (effect instanceof Effect.Trace step && step.event() instanceof TraceEvent.Generate) {
        mayPropose = false;
      }
      outside.add(effect);
    }
  }
}
