package ladon.model.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BoundedLinesTest {
  @Test
  void onlyTheStartOfALongLineIsKept() throws IOException {
    byte[] text = ("abc\n\na\r\n" + "x".repeat(50_000) + "\nend").getBytes(UTF_8);
    List<String> seen = new ArrayList<>();
    try (BoundedLines lines = new BoundedLines(new ByteArrayInputStream(text), 3)) {
      for (String line = lines.next(); line != null; line = lines.next()) {
        seen.add(line + (lines.wasCut() ? "+" : ""));
      }
    }
    assertThat(seen).containsExactly("abc", "", "a", "xxx+", "end");
  }
}
