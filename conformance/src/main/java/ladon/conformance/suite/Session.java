package ladon.conformance.suite;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import ladon.conformance.format.BoundedJson;
import ladon.model.text.Quote;
import org.jspecify.annotations.Nullable;

/** The runner's side of the protocol. Whatever breaks it is thrown as an {@link IOException}. */
final class Session {
  private static final int EXCERPT = 200;
  private static final List<String> PROFILES = List.of("strict", "paper");

  /**
   * A vector's first wrong answer.
   *
   * @param step its index, or the last if the adapter gave an error in place of results
   */
  record Wrong(Vector vector, int step, String message, JsonNode actual) {}

  private final Adapter adapter;
  private final List<String> parts;
  private final List<String> profiles;

  /** Greets the adapter, and learns what it implements. */
  Session(Adapter adapter) throws IOException {
    this.adapter = adapter;
    JsonNode hello =
        exchange(Json.object().put("hello", "ladon").put("format", Vector.FORMAT), "parts");
    if (hello.path("format").asInt() != Vector.FORMAT) {
      throw new IOException(
          "it must answer with \"format\": "
              + Vector.FORMAT
              + ", and printed "
              + excerpt(hello.toString()));
    }
    this.parts = names(hello, "parts", Vectors.PARTS);
    this.profiles = hello.hasNonNull("profiles") ? names(hello, "profiles", PROFILES) : PROFILES;
  }

  boolean declares(Vector vector) {
    return parts.contains(vector.part())
        && (!vector.setup().has("profile")
            || profiles.contains(Json.text(vector.setup(), "profile")));
  }

  /** Null if every answer is right. */
  @Nullable Wrong test(Vector vector) throws IOException {
    JsonNode reply = exchange(vector.request(), "results");
    int count = vector.steps().size();
    if (isError(reply)) {
      return new Wrong(
          vector,
          count - 1,
          "the adapter reports an error: " + excerpt(reply.get("error").toString()),
          reply);
    }
    if (!reply.path("id").asText().equals(vector.id())) {
      throw new IOException(
          "its answer must repeat the request's \"id\", and is " + excerpt(reply.toString()));
    }
    JsonNode results = reply.path("results");
    if (results.size() != count) {
      throw new IOException("it gave " + results.size() + " results for " + count + " steps");
    }
    for (int step = 0; step < count; step++) {
      String difference =
          Comparison.difference("", vector.steps().get(step).expect(), results.get(step));
      if (difference != null) {
        return new Wrong(vector, step, difference, results.get(step));
      }
    }
    return null;
  }

  /** Cuts what follows the wrong answer, then each inert step that the failure does not need. */
  Wrong shrink(Wrong wrong) throws IOException {
    Wrong least = cut(wrong);
    if (isError(wrong.actual())) {
      for (int count = 1; count <= wrong.step(); count++) {
        Wrong shorter = test(wrong.vector().with(wrong.vector().steps().subList(0, count)));
        if (shorter != null) {
          least = cut(shorter);
          break;
        }
      }
    }
    for (int step = least.step() - 1; step >= 0; step--) {
      List<Vector.Step> steps = new ArrayList<>(least.vector().steps());
      if (step < least.step() && steps.remove(step).inert()) {
        Wrong shorter = test(least.vector().with(steps));
        least = shorter == null ? least : cut(shorter);
      }
    }
    return least;
  }

  /** Cuts a program's words to a length, and to characters, that are safe to show. */
  static String excerpt(String text) {
    return Quote.within(EXCERPT, text);
  }

  private static Wrong cut(Wrong wrong) {
    Vector prefix = wrong.vector().with(wrong.vector().steps().subList(0, wrong.step() + 1));
    return new Wrong(prefix, wrong.step(), wrong.message(), wrong.actual());
  }

  private static boolean isError(JsonNode reply) {
    return reply.path("error").isContainerNode()
        || (reply.hasNonNull("error") && !reply.get("error").asText().isEmpty());
  }

  private JsonNode exchange(JsonNode request, String array) throws IOException {
    String line = adapter.answer(request.toString());
    JsonNode reply;
    try {
      reply = Json.parse(line);
    } catch (StreamConstraintsException e) {
      throw new IOException("its answer is past a limit: " + BoundedJson.limit(e), e);
    } catch (JsonProcessingException e) {
      reply = Json.array();
    }
    if (!reply.isObject()) {
      throw new IOException(
          "it printed a line that is not a JSON object (logs belong on stderr): \""
              + excerpt(line)
              + "\"");
    }
    if (!reply.path(array).isArray() && !(request.has("id") && isError(reply))) {
      throw new IOException(
          "its answer must have the array \"" + array + "\", and is " + excerpt(line));
    }
    return reply;
  }

  private static List<String> names(JsonNode hello, String field, List<String> known)
      throws IOException {
    if (!hello.path(field).isArray()) {
      throw new IOException("its \"" + field + "\" must be an array");
    }
    for (JsonNode name : hello.path(field)) {
      if (!known.contains(name.asText())) {
        throw new IOException(
            "it declares "
                + excerpt(name.toString())
                + ", and the "
                + field
                + " are "
                + String.join(", ", known));
      }
    }
    return Json.list(hello, field).stream().map(JsonNode::asText).toList();
  }
}
