package ladon.sim.fuzz;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import ladon.core.crypto.Bytes;
import ladon.core.data.Request;
import ladon.core.message.Message;
import ladon.sim.world.Clock;
import ladon.sim.world.Host;
import ladon.sim.world.World;

/** Carries out a flood of requests. */
final class HostileClients {
  /** Sizes halve over the last so many requests, which fills whatever room the others leave. */
  private static final int TAPER = 40;

  /** Payloads by size, shared by all runs so that each is made and hashed once. */
  private static final Map<Integer, Bytes> PAYLOADS = new ConcurrentHashMap<>();

  private static final byte[] ZEROS = new byte[8 << 20];

  private final World world;
  private final Host accomplice;
  private final FaultyKeys keys;

  HostileClients(World world, Host accomplice, FaultyKeys keys) {
    this.world = world;
    this.accomplice = accomplice;
    this.keys = keys;
  }

  static Bytes payload(int size) {
    return PAYLOADS.computeIfAbsent(size, key -> Bytes.wrap(ZEROS, 0, size));
  }

  void arm(Tactic.Flood flood) {
    world
        .clock()
        .after(
            flood.atMs() * Clock.MS,
            () -> flood.replicas().stream().forEach(to -> send(flood, to)));
  }

  private void send(Tactic.Flood flood, int to) {
    for (int client = flood.firstClient();
        client < flood.firstClient() + flood.clients();
        client++) {
      for (int index = 0; index < flood.count(); index++) {
        int halvings = Math.max(index - Math.max(flood.count() - TAPER, 0), 0) / 2;
        int size = flood.largestBytes() >> halvings;
        Request request =
            keys.request(
                client,
                flood.firstSequence() + (long) index * flood.stride(),
                payload(size + (flood.flaw() == Tactic.Flood.Flaw.TWO_FACED ? to : 0)));
        switch (flood.flaw()) {
          case UNSIGNED ->
              world.submit(
                  to,
                  new Request(
                      request.client(),
                      request.sequence(),
                      request.payload(),
                      keys.madeUpSignature()));
          case RELAYED ->
              accomplice.transmit(
                  to,
                  new Message.Forward(accomplice.replica().outlook().epoch(), List.of(request)));
          default -> world.submit(to, request);
        }
      }
    }
  }
}
