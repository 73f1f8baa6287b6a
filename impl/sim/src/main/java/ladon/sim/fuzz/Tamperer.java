package ladon.sim.fuzz;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import ladon.core.data.Slot;
import ladon.core.message.InstanceMessage;
import ladon.core.message.Message;
import ladon.core.step.Event;
import ladon.core.trace.TraceEvent;
import ladon.sim.adversary.Junk;
import ladon.sim.world.Clock;
import ladon.sim.world.Conduct;
import ladon.sim.world.Host;
import ladon.sim.world.Observer;
import ladon.sim.world.World;
import org.jspecify.annotations.Nullable;

/**
 * Carries out the tactics on messages. It stands between each faulty replica's core and the
 * network, and overhears all that anybody sends.
 */
final class Tamperer implements Observer {
  private static final int REMEMBERED = 32;
  private static final int JUNK_TRIES = 100;

  /** A tactic at work, with a generator of its own. */
  private static final class Armed {
    final Tactic.Tamper tactic;
    final Random random;
    long nextAtMs;

    Armed(Tactic.Tamper tactic, Random random) {
      this.tactic = tactic;
      this.random = random;
      this.nextAtMs = tactic.fromMs();
    }
  }

  private final World world;
  private final FaultyKeys keys;
  private final Map<Class<?>, List<Armed>> byType = new HashMap<>();
  private final Map<Class<?>, List<Message>> heard = new HashMap<>();
  private final Set<String> done = new TreeSet<>();
  private final Map<Integer, Slot> ownSlots = new HashMap<>();
  private @Nullable Slot latestSlot;

  Tamperer(World world, FaultyKeys keys) {
    this.world = world;
    this.keys = keys;
    for (Class<?> type : Shapes.MESSAGES) {
      byType.put(type, new ArrayList<>());
      heard.put(type, new ArrayList<>());
    }
  }

  /** Each act and type of message that have met in this run. */
  Set<String> done() {
    return done;
  }

  void arm(Tactic.Tamper tactic, Random random) {
    Armed armed = new Armed(tactic, random);
    Class<?> type = tactic.type();
    if (tactic.act() == Tactic.Act.REPLAY) {
      List<Message> recent = heardOf(Objects.requireNonNull(type));
      Message madeUp = madeUp(type, world.hosts().get(tactic.actors().limit() - 1), random);
      world
          .clock()
          .every(
              tactic.timeMs() * Clock.MS,
              () -> {
                Message chosen =
                    recent.isEmpty()
                        ? madeUp
                        : random.nextBoolean()
                            ? recent.get(recent.size() - 1)
                            : Draws.oneOf(recent, random);
                if (chosen != null && nowMs() >= tactic.fromMs()) {
                  inject(armed, chosen);
                }
              });
    } else {
      (type == null ? Shapes.MESSAGES : List.of(type)).forEach(each -> armedFor(each).add(armed));
    }
  }

  /** Stands in for a type of message that a calm cluster does not send, until somebody does. */
  private static @Nullable Message madeUp(Class<?> type, Host host, Random random) {
    Junk junk = new Junk(host.config(), host.crypto(), random);
    return Stream.generate(() -> junk.next(0, 2))
        .limit(JUNK_TRIES)
        .filter(type::isInstance)
        .findFirst()
        .orElse(null);
  }

  /** The conduct of a faulty host. */
  Conduct of(Host host) {
    return new Conduct() {
      @Override
      public boolean admits(Event event) {
        return !(event instanceof Event.Receive receive)
            || armedFor(receive.message().getClass()).stream()
                .noneMatch(
                    armed ->
                        strikes(armed, Tactic.Act.IGNORE, host, receive.from(), receive.message()));
      }

      @Override
      public boolean passes(Message message, List<Integer> recipients) {
        if (message instanceof InstanceMessage.Announce announce) {
          ownSlots.put(host.id(), announce.slot());
        }
        overhear(message);
        recipients.forEach(to -> sendOwn(host, to, message));
        return false;
      }
    };
  }

  @Override
  public void onSend(Host host, Message message) {
    if (host.isHonest()) {
      overhear(message);
    }
  }

  private void overhear(Message message) {
    List<Message> recent = heardOf(message.getClass());
    if (!recent.isEmpty() && recent.get(recent.size() - 1).equals(message)) {
      return;
    }
    if (message instanceof InstanceMessage.Announce announce) {
      latestSlot = announce.slot();
    }
    recent.add(message);
    if (recent.size() > REMEMBERED) {
      recent.remove(0);
    }
    for (Armed armed : armedFor(message.getClass())) {
      if (armed.tactic.act() == Tactic.Act.REDIRECT && nowMs() >= armed.nextAtMs) {
        armed.nextAtMs = nowMs() + armed.tactic.timeMs();
        inject(armed, message);
      }
    }
  }

  private void sendOwn(Host host, int to, Message own) {
    Message message = own;
    long delayMs = 0;
    for (Armed armed : armedFor(own.getClass())) {
      if (strikes(armed, Tactic.Act.WITHHOLD, host, to, own)) {
        return;
      } else if (strikes(armed, Tactic.Act.DELAY, host, to, own)) {
        delayMs += armed.tactic.timeMs();
      } else if (strikes(armed, Tactic.Act.CHANGE, host, to, own)) {
        message = edited(armed, host, message);
      }
    }
    Message sent = message;
    if (delayMs == 0) {
      host.transmit(to, sent);
    } else {
      world.clock().after(delayMs * Clock.MS, () -> host.transmit(to, sent));
    }
  }

  private void inject(Armed armed, Message real) {
    Tactic.Tamper tactic = armed.tactic;
    note(tactic.act(), real);
    tactic.actors().stream()
        .mapToObj(world.hosts()::get)
        .forEach(
            host -> {
              Message message = edited(armed, host, real);
              for (int copy = 0; copy < tactic.copies(); copy++) {
                tactic.peers().stream().forEach(to -> host.transmit(to, message));
              }
            });
  }

  private Message edited(Armed armed, Host host, Message real) {
    Message message = real;
    Slot target =
        switch (armed.tactic.aim()) {
          case AS_IT_WAS -> null;
          case OWN_SLOT -> ownSlots.get(host.id());
          case LATEST_SLOT -> latestSlot;
        };
    for (Edit edit : target == null ? List.<Edit>of() : Edit.aimingAt(target, real.getClass())) {
      message = edit.applyTo(message, real, keys);
    }
    List<Message> others = heardOf(real.getClass());
    for (Edit edit : armed.tactic.edits()) {
      message =
          edit.applyTo(message, others.isEmpty() ? real : Draws.oneOf(others, armed.random), keys);
    }
    if (message instanceof InstanceMessage.Announce announce) {
      // The batch may be committed, and the oracle must know when it was made.
      host.trace(new TraceEvent.Generate(announce.slot(), announce.batch().digest()));
    }
    return armed.tactic.signs() ? keys.signAs(host, message) : message;
  }

  private boolean strikes(Armed armed, Tactic.Act act, Host host, int peer, Message message) {
    Tactic.Tamper tactic = armed.tactic;
    boolean strikes =
        tactic.act() == act
            && tactic.actors().contains(host.id())
            && tactic.peers().contains(peer)
            && nowMs() >= tactic.fromMs();
    if (strikes) {
      note(act, message);
    }
    return strikes;
  }

  private void note(Tactic.Act act, Message message) {
    done.add(act + " " + message.getClass().getSimpleName());
  }

  private List<Armed> armedFor(Class<?> type) {
    return Objects.requireNonNull(byType.get(type));
  }

  private List<Message> heardOf(Class<?> type) {
    return Objects.requireNonNull(heard.get(type));
  }

  private long nowMs() {
    return world.clock().nowUs() / Clock.MS;
  }
}
