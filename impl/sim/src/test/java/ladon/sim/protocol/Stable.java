package ladon.sim.protocol;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import ladon.core.config.Config;
import ladon.core.config.Engine;
import ladon.core.config.LeaderPolicy;
import ladon.core.config.Profile;
import ladon.core.crypto.Bytes;
import ladon.core.trace.TraceEvent;
import ladon.sim.fuzz.FuzzSetup;
import ladon.sim.world.Clients;
import ladon.sim.world.Clock;
import ladon.sim.world.Host;
import ladon.sim.world.Links;
import ladon.sim.world.Observer;
import ladon.sim.world.Weather;
import ladon.sim.world.World;

/** A cluster with a node's default settings, on a perfect network of 1 ms, with honest clients. */
final class Stable implements Observer {
  static final long SECOND = 1000 * Clock.MS;

  final World world;
  final List<Long> waitsMs = new ArrayList<>();
  private final Clients clients;
  private final Map<Integer, List<TraceEvent>> steps = new HashMap<>();

  Stable(List<Config> configs) {
    world =
        new World(
            configs, Links.ordered(configs.size(), () -> Clock.MS), new Weather(new Random(0), 0));
    clients =
        new Clients(
            world,
            SECOND,
            request -> configs.size() - 1,
            (reply, latencyUs) -> waitsMs.add(latencyUs / Clock.MS));
    world.observe(clients);
    world.observe(this);
  }

  Stable(Config config) {
    this(Collections.nCopies(config.replicas(), config));
  }

  static Config.Builder defaults(int replicas) {
    return new FuzzSetup(Profile.STRICT, Engine.PBFT, LeaderPolicy.ALL, replicas, 0, null)
        .config().toBuilder();
  }

  Host host(int id) {
    return world.hosts().get(id);
  }

  /** Client 0 makes its next request so long from now. */
  void requestAfter(long delayUs) {
    world.clock().after(delayUs, () -> clients.issue(0, Bytes.wrap(new byte[100])));
  }

  void runFor(long us) {
    world.clock().runUntil(() -> false, world.clock().nowUs() + us);
  }

  <T extends TraceEvent> List<T> steps(int id, Class<T> type) {
    return steps.getOrDefault(id, List.of()).stream()
        .filter(type::isInstance)
        .map(type::cast)
        .toList();
  }

  @Override
  public void onTrace(Host host, TraceEvent event) {
    steps.computeIfAbsent(host.id(), key -> new ArrayList<>()).add(event);
  }
}
