package ladon.conformance.format;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import ladon.core.data.Membership;
import org.jspecify.annotations.Nullable;

/**
 * Streams the events of a trace, file after file, in one pass, so that a file may be a pipe. The
 * config is found first, whichever file it heads.
 */
public final class TraceReader implements Closeable {
  /** One pass over a trace. */
  public interface Pass<T> {
    T over(TraceReader reader) throws IOException;
  }

  /** More files than a deep trace has replicas cannot be one for each, and are not held open. */
  private static final int MAX_ABREAST = Membership.MAX_REPLICAS;

  private static final int WARNINGS_PER_KIND = 20;

  private final Sources sources;
  private final TraceFile.Shared shared = new TraceFile.Shared();
  private final List<TraceFile> files = new ArrayList<>();
  private final TraceLine configLine;
  private final TraceConfig config;
  private final EventNames names;
  private @Nullable Abreast abreast;
  private int current;

  private TraceReader(Sources sources) throws IOException {
    this.sources = sources;
    try {
      for (Path path : sources.files()) {
        files.add(new TraceFile(files.size(), path, shared));
      }
      this.configLine = findConfig(sources.files(), files, shared);
      this.config = TraceConfig.of(configLine);
      this.names = new EventNames(StepReader.isAnnounced(configLine));
      names.refuseSlips(configLine);
    } catch (IOException | RuntimeException e) {
      BadTrace damage = e instanceof BadTrace ? findDamage(files) : null;
      closeAll(files);
      if (damage != null) {
        throw damage;
      }
      throw e;
    }
  }

  /**
   * Opens the files of one trace. A path may be a directory, or "-" for standard input.
   *
   * @throws BadTrace if no file begins with a valid config
   */
  public static TraceReader open(List<Path> paths) throws IOException {
    return new TraceReader(Sources.of(paths));
  }

  /**
   * Makes a pass that, where it can, reads the files side by side, epoch by epoch. If a replica
   * turns out to have events in two files, that pass is given up for one from file to file.
   */
  public static <T> T read(List<Path> paths, Pass<T> pass) throws IOException {
    try (TraceReader reader = open(paths)) {
      List<Path> files = reader.sources.files();
      if (files.size() > 1
          && files.size() <= MAX_ABREAST
          && files.stream().allMatch(Sources::canBeReadTwice)) {
        reader.abreast = new Abreast(reader.files, reader.config.replicas());
      }
      return reader.make(pass);
    } catch (Abreast.Overlap e) {
      try (TraceReader reader = open(paths)) {
        return reader.make(pass);
      }
    }
  }

  private <T> T make(Pass<T> pass) throws IOException {
    try {
      return pass.over(this);
    } catch (BadTrace e) {
      throw Objects.requireNonNullElse(findDamage(files), e);
    }
  }

  /** If a file is damaged, that is the true cause of whatever was found wrong in it. */
  private static @Nullable BadTrace findDamage(List<TraceFile> files) throws IOException {
    for (TraceFile file : files) {
      BadTrace damage = file.findDamage();
      if (damage != null) {
        return damage;
      }
    }
    return null;
  }

  private static TraceLine findConfig(
      List<Path> paths, List<TraceFile> files, TraceFile.Shared shared) throws IOException {
    TraceLine first = null;
    for (int index = 0; index < files.size(); index++) {
      TraceLine line = files.get(index).peek();
      if (line != null && line.event().equals("config")) {
        return line;
      }
      first = first == null ? line : first;
      if (index >= MAX_ABREAST && Sources.canBeReadTwice(paths.get(index))) {
        files.set(index, new TraceFile(index, paths.get(index), shared)).close();
      }
    }
    if (first == null) {
      throw new BadTrace(
          String.join(", ", paths.stream().map(Sources::name).toList()),
          files.stream().anyMatch(TraceFile::isCutOff)
              ? "the trace is empty: it is cut off before the end of its first event"
              : "the trace is empty: no line is a JSON object with an \"event\" field");
    }
    new EventNames(false).refuseSlips(first);
    throw new BadTrace(first.origin(), "no file of the trace begins with a \"config\" event");
  }

  public TraceConfig config() {
    return config;
  }

  /** The config event itself, for the fields of the deeper levels. */
  TraceLine configLine() {
    return configLine;
  }

  /** The next event, copies of the config included, or null after the last. */
  public @Nullable TraceLine next() throws IOException {
    TraceLine line = abreast != null ? abreast.next() : nextInTurn();
    if (line != null) {
      names.refuseSlips(line);
      if (line.event().equals("config")) {
        requireSameConfig(line);
      }
    }
    return line;
  }

  private @Nullable TraceLine nextInTurn() throws IOException {
    for (; current < files.size(); current++) {
      TraceLine line = files.get(current).next();
      if (line != null) {
        return line;
      }
    }
    return null;
  }

  /** True only if the replica is known to have no further event. */
  public boolean hasEnded(int replica) {
    return abreast != null && abreast.hasEnded(replica);
  }

  private void requireSameConfig(TraceLine line) {
    TraceConfig copy = TraceConfig.of(line);
    if (!copy.equals(config)) {
      throw new BadTrace(
          line.origin(),
          "this config (%s) disagrees with the one at %s (%s)"
              .formatted(copy, configLine.origin(), config));
    }
  }

  /** What has been skipped so far. Of each kind there are only the first few, and their number. */
  public List<Warning> warnings() {
    List<Warning> kept = new ArrayList<>();
    Map<String, Integer> counts = new TreeMap<>();
    Stream.concat(
            sources.warnings().stream(), files.stream().flatMap(file -> file.warnings().stream()))
        .forEach(
            warning -> {
              if (counts.merge(warning.kind(), 1, Integer::sum) <= WARNINGS_PER_KIND) {
                kept.add(warning);
              }
            });
    counts.forEach(
        (kind, count) -> {
          if (count > WARNINGS_PER_KIND) {
            kept.add(new Warning(kind, "and " + (count - WARNINGS_PER_KIND) + " more like these"));
          }
        });
    return List.copyOf(kept);
  }

  @Override
  public void close() throws IOException {
    closeAll(files);
  }

  private static void closeAll(List<? extends Closeable> all) throws IOException {
    for (Closeable each : all) {
      each.close();
    }
  }
}
