package ladon.conformance.suite;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** The vectors that ship with this build. */
public final class Vectors {
  /** In the order in which they are run. */
  public static final List<String> PARTS =
      List.of(
          "ordering",
          "ranks",
          "proposals",
          "views",
          "epochs",
          "buckets",
          "promises",
          "floors",
          "bls");

  private Vectors() {}

  public static List<Vector> all() throws IOException {
    List<Vector> all = new ArrayList<>();
    for (String part : PARTS) {
      all.addAll(of(part));
    }
    return all;
  }

  public static List<Vector> of(String part) throws IOException {
    return parse(part, text(part));
  }

  static List<Vector> parse(String part, String text) throws IOException {
    String damaged = "this build's " + part + ".jsonl is damaged";
    if (!text.endsWith("\n")) {
      throw new IOException(damaged + ": it is cut off");
    }
    List<Vector> vectors = new ArrayList<>();
    for (String line : text.lines().toList()) {
      try {
        vectors.add(Vector.of(Json.parse(line)));
      } catch (JsonProcessingException | IllegalArgumentException e) {
        throw new IOException(damaged + ": line " + (vectors.size() + 1) + " is no vector", e);
      }
    }
    return vectors;
  }

  private static String text(String part) throws IOException {
    try (InputStream in = Vectors.class.getResourceAsStream("/ladon/vectors/" + part + ".jsonl")) {
      if (in == null) {
        throw new IOException("this build has no vectors for " + part);
      }
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
