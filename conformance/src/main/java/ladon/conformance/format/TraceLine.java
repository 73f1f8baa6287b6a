package ladon.conformance.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import ladon.model.text.Quote;
import org.jspecify.annotations.Nullable;

/**
 * One event of a trace, as a JSON object. Each accessor throws {@link BadTrace} if its field is
 * missing or of the wrong kind. Numbers may be written as strings, as protobuf's JSON does.
 */
public final class TraceLine {
  private static final int MAX_NUMBER_CHARS = 100;
  private static final int MAX_LIST_SIZE = TraceConfig.MAX_SIZE;

  private final Origin origin;
  private final JsonNode fields;
  private @Nullable String event;

  TraceLine(Origin origin, JsonNode fields) {
    this.origin = origin;
    this.fields = fields;
  }

  public Origin origin() {
    return origin;
  }

  /** The event's name: as the format spells it, if it is one of the format's. */
  public String event() {
    if (event == null) {
      if (!has("event")) {
        refuseMisspelledKey();
      }
      event = EventNames.of(text("event"), this);
    }
    return event;
  }

  private void refuseMisspelledKey() {
    for (Map.Entry<String, JsonNode> field : fields.properties()) {
      if (field.getValue().isTextual() && Spelling.near(field.getKey(), "event")) {
        String key = Quote.value(field.getKey());
        throw new BadTrace(
            origin, "the field \"event\" is missing, though \"" + key + "\" looks like it");
      }
    }
  }

  boolean has(String field) {
    return !find(field).isMissingNode() && !find(field).isNull();
  }

  /** Whether the field holds a string that is not empty. */
  boolean hasName(String field) {
    return find(field).isTextual() && !find(field).textValue().isEmpty();
  }

  JsonNode json() {
    return fields;
  }

  /** The field under its own name or, failing that, under another spelling of it. */
  private JsonNode find(String field) {
    JsonNode found = fields.get(field);
    if (found != null) {
      return found;
    }
    for (Map.Entry<String, JsonNode> other : fields.properties()) {
      if (Spelling.same(other.getKey(), field)) {
        if (found != null && !found.equals(other.getValue())) {
          throw new BadTrace(
              origin, "ambiguous JSON: \"" + field + "\" is spelled in two ways, with two values");
        }
        found = other.getValue();
      }
    }
    return found != null ? found : MissingNode.getInstance();
  }

  /** The field as a whole number, or -1. Whoever needs the field will say what is wrong with it. */
  long hint(String field) {
    JsonNode value = find(field);
    if (value.isInt() || value.isLong()) {
      return value.longValue();
    }
    Long number = exact(value);
    return number == null ? -1 : number;
  }

  /** A string that is not empty. */
  public String text(String field) {
    JsonNode value = required(field);
    if (!value.isTextual() || value.textValue().isEmpty()) {
      throw wrong(field, value, "a string that is not empty");
    }
    return value.textValue();
  }

  /** The choice that the field names by its {@code toString}. */
  <T> T choice(String field, List<T> choices) {
    String value = text(field);
    return choices.stream()
        .filter(choice -> Spelling.same(value, choice.toString()))
        .findFirst()
        .orElseThrow(() -> wrong(field, required(field), "one of " + choices));
  }

  /** A boolean that is false if it is left out. */
  boolean flag(String field) {
    if (has(field) && !required(field).isBoolean()) {
      throw wrong(field, required(field), "true or false");
    }
    return has(field) && required(field).booleanValue();
  }

  public BigDecimal number(String field) {
    BigDecimal number = decimal(required(field));
    if (number == null) {
      throw wrong(field, required(field), "a number");
    }
    return number;
  }

  public long longFrom(String field, long min) {
    return whole(field, required(field), min, Long.MAX_VALUE);
  }

  public int intIn(String field, int min, int max) {
    return (int) whole(field, required(field), min, max);
  }

  List<Integer> intsIn(String field, int min, int max) {
    List<Integer> numbers = new ArrayList<>();
    for (JsonNode value : list(field)) {
      numbers.add((int) whole(field, value, min, max));
    }
    return numbers;
  }

  TraceLine object(String field) {
    return nested(field, required(field));
  }

  List<TraceLine> objects(String field) {
    List<TraceLine> objects = new ArrayList<>();
    for (JsonNode value : list(field)) {
      objects.add(nested(field, value));
    }
    return objects;
  }

  private TraceLine nested(String field, JsonNode value) {
    if (!value.isObject()) {
      throw wrong(field, value, "an object");
    }
    return new TraceLine(origin, value);
  }

  private JsonNode list(String field) {
    JsonNode list = required(field);
    if (!list.isArray()) {
      throw wrong(field, list, "a list");
    }
    if (list.size() > MAX_LIST_SIZE) {
      throw wrong(field, list, "a list of at most " + MAX_LIST_SIZE);
    }
    return list;
  }

  private long whole(String field, JsonNode value, long min, long max) {
    Long number = value.isInt() || value.isLong() ? (Long) value.longValue() : exact(value);
    if (number == null || number < min || number > max) {
      String from = min == Long.MIN_VALUE ? "-2^63" : Long.toString(min);
      String to = max == Long.MAX_VALUE ? "2^63 - 1" : Long.toString(max);
      throw wrong(field, value, "a whole number from " + from + " to " + to);
    }
    return number;
  }

  private static @Nullable Long exact(JsonNode value) {
    BigDecimal number = decimal(value);
    try {
      return number == null ? null : number.longValueExact();
    } catch (ArithmeticException e) {
      return null;
    }
  }

  private static @Nullable BigDecimal decimal(JsonNode value) {
    if (value.isNumber()) {
      return value.decimalValue();
    }
    if (!value.isTextual() || value.textValue().length() > MAX_NUMBER_CHARS) {
      return null;
    }
    try {
      return new BigDecimal(value.textValue().strip());
    } catch (NumberFormatException e) {
      return null;
    }
  }

  private JsonNode required(String field) {
    JsonNode value = find(field);
    if (value.isMissingNode() || value.isNull()) {
      throw new BadTrace(origin, "the field \"" + field + "\" is missing");
    }
    return value;
  }

  private BadTrace wrong(String field, JsonNode value, String expected) {
    String seen = Quote.value(value.toString());
    return new BadTrace(origin, "\"" + field + "\" must be " + expected + ", but is " + seen);
  }
}
