package ladon.conformance.suite;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import ladon.conformance.format.BoundedJson;

/** Builds and reads JSON trees. A missing or mistyped field is an error that names it. */
public final class Json {
  private static final int MAX_DEPTH = 200;
  private static final ObjectMapper MAPPER = BoundedJson.mapper(MAX_DEPTH);

  private Json() {}

  public static JsonNode parse(String text) throws JsonProcessingException {
    return MAPPER.readTree(text);
  }

  public static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  public static ArrayNode array() {
    return JsonNodeFactory.instance.arrayNode();
  }

  public static ArrayNode numbers(List<Integer> values) {
    ArrayNode array = array();
    values.forEach(array::add);
    return array;
  }

  public static int integer(JsonNode node, String field) {
    return require(node, field, JsonNode::isInt, "an integer of 32 bits").intValue();
  }

  public static long number(JsonNode node, String field) {
    return require(node, field, value -> value.isInt() || value.isLong(), "an integer").longValue();
  }

  public static boolean flag(JsonNode node, String field) {
    return require(node, field, JsonNode::isBoolean, "true or false").booleanValue();
  }

  public static String text(JsonNode node, String field) {
    return require(node, field, JsonNode::isTextual, "a string").textValue();
  }

  public static List<JsonNode> list(JsonNode node, String field) {
    List<JsonNode> elements = new ArrayList<>();
    require(node, field, JsonNode::isArray, "an array").forEach(elements::add);
    return elements;
  }

  public static List<Integer> integers(JsonNode node, String field) {
    return list(node, field).stream().map(JsonNode::intValue).toList();
  }

  private static JsonNode require(
      JsonNode node, String field, Predicate<JsonNode> test, String kind) {
    JsonNode value = node.path(field);
    if (!test.test(value)) {
      throw new IllegalArgumentException("\"" + field + "\" must be " + kind);
    }
    return value;
  }
}
