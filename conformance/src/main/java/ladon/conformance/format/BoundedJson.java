package ladon.conformance.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;

/** Jackson, set up for JSON that another program has written. */
public final class BoundedJson {
  private BoundedJson() {}

  /** Reads one value and nothing after it, and keeps nothing from one text to the next. */
  public static ObjectMapper mapper(int maxDepth) {
    return new ObjectMapper(
            JsonFactory.builder()
                // Its table of keys would keep thousands of them, however long.
                .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
                .streamReadConstraints(
                    StreamReadConstraints.builder().maxNestingDepth(maxDepth).build())
                .build())
        .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
  }

  /** The limit that a text is past, without the name of Jackson's setting. */
  public static String limit(StreamConstraintsException e) {
    return String.valueOf(e.getOriginalMessage()).replaceAll(", from `.*`", "");
  }
}
