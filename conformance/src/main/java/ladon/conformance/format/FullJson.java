package ladon.conformance.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.async.ByteArrayFeeder;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import ladon.conformance.format.Entries.Entry;
import ladon.model.text.Quote;
import org.jspecify.annotations.Nullable;

/** Has Jackson parse what {@link PlainJson} does not, and words its objections. */
final class FullJson {
  private static final int MAX_DEPTH = 32;
  private static final int MAX_CAUSE_CHARS = 200;
  private static final ObjectReader JSON =
      BoundedJson.mapper(MAX_DEPTH)
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .enable(DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY)
          .readerFor(JsonNode.class);

  private FullJson() {}

  /** The object, or null if it is a last line that is cut off. */
  static @Nullable JsonNode parse(Entry entry) {
    String text = entry.text();
    JsonNode fields;
    try {
      fields = JSON.readValue(text);
    } catch (JsonProcessingException e) {
      if (!isPrefixOfObject(text)) {
        throw new BadTrace(entry.origin(), explain(e, entry.origin()));
      }
      if (entry.mayBeCut()) {
        return null;
      }
      throw text.length() > TextLines.MAX_LINE_CHARS
          ? tooLong(entry)
          : new BadTrace(entry.origin(), "not one complete JSON object: it is cut off");
    } catch (NumberFormatException e) {
      throw new BadTrace(entry.origin(), "a number's exponent is out of range");
    }
    if (text.length() > TextLines.MAX_LINE_CHARS) {
      throw tooLong(entry);
    }
    if (text.indexOf(TextLines.UNDECODABLE) >= 0) {
      throw new BadTrace(entry.origin(), "the line is not valid Unicode; save the file as UTF-8");
    }
    return fields;
  }

  private static BadTrace tooLong(Entry entry) {
    return new BadTrace(
        entry.origin(), "the object is longer than " + TextLines.MAX_LINE_CHARS + " characters");
  }

  /** Asks a parser that can wait for more input whether all is well so far. */
  private static boolean isPrefixOfObject(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    try (JsonParser parser = JSON.getFactory().createNonBlockingByteArrayParser()) {
      ((ByteArrayFeeder) parser.getNonBlockingInputFeeder()).feedInput(bytes, 0, bytes.length);
      while (parser.nextToken() != JsonToken.NOT_AVAILABLE) {
        if (parser.getParsingContext().inRoot()) {
          return false;
        }
      }
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private static String explain(JsonProcessingException e, Origin start) {
    String cause = String.valueOf(e.getOriginalMessage());
    if (e instanceof StreamConstraintsException past) {
      return "the JSON is past a limit: " + BoundedJson.limit(past);
    }
    if (e instanceof MismatchedInputException) {
      return cause.startsWith("Duplicate")
          ? "ambiguous JSON: " + Quote.value(cause.replaceAll(" for `.*", ""))
          : "more follows the event on this line; write one event per line";
    }
    int later = e.getLocation().getLineNr() - 1;
    return "not one complete JSON object (%scolumn %d): %s"
        .formatted(
            later > 0 ? "line " + (start.line() + later) + ", " : "",
            e.getLocation().getColumnNr(),
            Quote.within(
                MAX_CAUSE_CHARS,
                cause.replaceAll(
                    "\\s*\\((start marker|for \\w+ starting) at .*|: enable `.*", "")));
  }
}
