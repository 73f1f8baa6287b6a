package ladon.model;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import ladon.model.tlc.Source;

/** The modules of one model, and those that a user adds to it. The standard ones are TLC's. */
final class Modules {
  private final List<Path> directories;
  private final Map<String, Source> loaded = new LinkedHashMap<>();

  /** Looks in {@code specs} first, so that a copy of them may hold an edited model too. */
  Modules(String root, Path specs, Path models) throws IOException {
    if (!Files.isDirectory(specs)) {
      throw new IllegalArgumentException(specs + " is not a directory");
    }
    directories = List.of(specs, models);
    load(root);
    if (loaded.isEmpty()) {
      throw new IllegalArgumentException(models.resolve(root + ".tla") + ": no such file");
    }
  }

  /** The model's root comes first. */
  List<Source> all() {
    return new ArrayList<>(loaded.values());
  }

  Optional<Source> definer(String name) {
    return all().stream()
        .filter(
            module ->
                module.definitions().stream()
                    .anyMatch(definition -> definition.name().equals(name)))
        .findFirst();
  }

  boolean haveVariables() {
    return all().stream()
        .flatMap(module -> Stream.of("VARIABLE", "VARIABLES").map(module::linesWith))
        .anyMatch(lines -> !lines.isEmpty());
  }

  boolean takesArguments(String name) {
    return all().stream()
        .flatMap(module -> module.definitions().stream())
        .anyMatch(definition -> definition.name().equals(name) && definition.hasParameters());
  }

  /** The modules that are used and were not found, among them the standard ones. */
  Stream<String> absent() {
    return all().stream()
        .flatMap(module -> module.imports().stream())
        .filter(name -> !loaded.containsKey(name))
        .distinct();
  }

  private void load(String name) throws IOException {
    Optional<Path> file = find(name);
    if (file.isPresent() && !loaded.containsKey(name)) {
      Source module = named(name, file.get());
      loaded.put(name, module);
      for (String imported : module.imports()) {
        load(imported);
      }
    }
  }

  private Optional<Path> find(String name) {
    return directories.stream()
        .map(directory -> directory.resolve(name + ".tla"))
        .filter(Files::isRegularFile)
        .findFirst();
  }

  private static Source named(String name, Path file) throws IOException {
    Source module = Source.read(file);
    if (!module.name().equals(name)) {
      throw new IllegalArgumentException(
          file + " must hold module " + name + ", not " + module.name());
    }
    return module;
  }

  /** Adds a user's module, and those beside it that it uses. */
  void add(Source module) throws IOException {
    Source known = loaded.get(module.name());
    if (known != null && known.text().equals(module.text())) {
      return;
    }
    if (known != null || find(module.name()).isPresent() || module.name().equals(Question.ROOT)) {
      throw new IllegalArgumentException(
          module.origin()
              + ": the name "
              + module.name()
              + " is taken by another module; rename this one");
    }
    refuseClashes(module);
    loaded.put(module.name(), module);
    for (String imported : module.imports()) {
      if (loaded.containsKey(imported)) {
        continue;
      }
      if (find(imported).isPresent()) {
        throw notInModel(module, imported);
      }
      Path beside = Path.of(module.origin()).resolveSibling(imported + ".tla");
      if (Files.isRegularFile(beside)) {
        add(named(imported, beside));
      }
    }
  }

  /** TLC would only warn, and check the model's definition in place of the user's. */
  private void refuseClashes(Source module) {
    Map<String, Source> definers = new HashMap<>();
    for (Source other : all()) {
      other.definitions().forEach(definition -> definers.putIfAbsent(definition.name(), other));
    }
    for (Source.Definition definition : module.definitions()) {
      Source other = definers.get(definition.name());
      if (other != null) {
        throw new IllegalArgumentException(
            "%s:%d: %s is already defined in %s; rename yours"
                .formatted(module.origin(), definition.line(), definition.name(), other.origin()));
      }
    }
  }

  private IllegalArgumentException notInModel(Source module, String imported) {
    Stream<String> ours = loaded.keySet().stream().filter(name -> find(name).isPresent());
    return new IllegalArgumentException(
        "%s:%d: module %s is no part of this check's model, which has %s; extend one of those, or choose another check"
            .formatted(
                module.origin(),
                module.linesWith(imported).get(0),
                imported,
                String.join(", ", ours.toList())));
  }
}
