package ladon.conformance.format;

import java.util.List;
import ladon.core.config.Config;
import ladon.core.config.Engine;
import ladon.core.config.LeaderPolicy;
import ladon.core.config.Profile;
import ladon.core.trace.TraceEvent;
import org.jspecify.annotations.Nullable;

/** Reads lines with the fields of the rank and message levels. */
public final class StepReader {
  private final Origin configAt;
  private final Config config;
  private final EventDecoder decoder;

  /**
   * Begins with the trace's config.
   *
   * @throws BadTrace if it lacks a field of these levels
   */
  public StepReader(TraceReader reader) {
    this.configAt = reader.configLine().origin();
    this.config = config(reader.configLine());
    this.decoder = new EventDecoder(config.replicas());
  }

  /** Whether the config is meant for these levels. "engine" alone may be anybody's own field. */
  public static boolean isAnnounced(TraceReader reader) {
    return isAnnounced(reader.configLine());
  }

  static boolean isAnnounced(TraceLine config) {
    return config.has("engine") && config.has("reportKeys");
  }

  /** With the default limits and timing, which a trace does not record. */
  public Config config() {
    return config;
  }

  /** Null for a copy of the config, and for an event that the core does not have. */
  public Trace.@Nullable Step read(TraceLine line) {
    TraceEvent event = decoder.decode(line);
    if (event != null) {
      return new Trace.Step(line.intIn("replica", 0, config.replicas() - 1), event, line.origin());
    }
    if (line.event().equals("config") && !config(line).equals(config)) {
      throw new BadTrace(
          line.origin(), "engine, floors, policy or reportKeys disagree with " + configAt);
    }
    return null;
  }

  private static Config config(TraceLine line) {
    try {
      return Config.builder(line.intIn("replicas", 0, Integer.MAX_VALUE))
          .profile(line.choice("profile", List.of(Profile.values())))
          .engine(line.choice("engine", List.of(Engine.values())))
          .floors(line.flag("floors"))
          .policy(line.choice("policy", List.of(LeaderPolicy.values())))
          .instances(line.intIn("instances", 0, Integer.MAX_VALUE))
          .epochLength(line.intIn("epochLength", 0, Integer.MAX_VALUE))
          .reportKeys(line.intIn("reportKeys", 0, Integer.MAX_VALUE))
          .build();
    } catch (IllegalArgumentException e) {
      throw new BadTrace(line.origin(), String.valueOf(e.getMessage()));
    }
  }
}
