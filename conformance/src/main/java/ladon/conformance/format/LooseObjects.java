package ladon.conformance.format;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds what look like JSON objects in any text, be they nested, quoted or broken. */
final class LooseObjects {
  private static final Origin NOWHERE = new Origin(0, "", 0);
  private static final Pattern START = Pattern.compile("\\{");
  private static final Pattern FIELD =
      Pattern.compile(
          "[\"']([^\"'\\\\]{1,40}+)\\\\?[\"']\\s*+:\\s*+(?:\\\\?[\"']([^\"'\\\\]{1,200}+))?");

  private LooseObjects() {}

  /** Each has the keys up to the next opening brace. A value that is no string is left empty. */
  static Stream<TraceLine> in(String text) {
    return START.splitAsStream(text).map(LooseObjects::fields);
  }

  private static TraceLine fields(String text) {
    ObjectNode fields = JsonNodeFactory.instance.objectNode();
    Matcher field = FIELD.matcher(text);
    while (field.find()) {
      fields.put(Spelling.letters(field.group(1)), Objects.requireNonNullElse(field.group(2), ""));
    }
    return new TraceLine(NOWHERE, fields);
  }
}
