package ladon.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import ladon.model.tlc.Source;
import ladon.model.tlc.Source.Definition;

/** A user's module, and the definitions in it that are to be checked as invariants. */
record Invariants(Source module, List<String> names) {
  private static final Pattern NAMED = Pattern.compile("(.+):(\\w+)");

  /** Reads {@code FILE:NAME}, or {@code FILE} for all that takes no parameter and is no helper. */
  static Invariants read(String request) throws IOException {
    Matcher named = NAMED.matcher(request);
    boolean one = named.matches();
    Source module = Source.read(Path.of(one ? named.group(1) : request));
    List<String> plain =
        module.definitions().stream()
            .filter(definition -> !definition.hasParameters())
            .map(Definition::name)
            .toList();
    if (one && module.linesWith(named.group(2)).isEmpty()) {
      throw new IllegalArgumentException(
          "%s does not define %s; it has %s".formatted(module.origin(), named.group(2), plain));
    }
    Set<String> helpers = module.usedNames();
    List<String> names =
        one
            ? List.of(named.group(2))
            : plain.stream().filter(name -> !helpers.contains(name)).toList();
    if (names.isEmpty()) {
      throw new IllegalArgumentException(
          "%s:%d: found no invariant before the module ends; write one as 'Name == ...', with two equals signs"
              .formatted(module.origin(), module.text().strip().lines().count()));
    }
    return new Invariants(module, names);
  }
}
