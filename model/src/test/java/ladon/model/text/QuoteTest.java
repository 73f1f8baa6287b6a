package ladon.model.text;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QuoteTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 7, 0xd, 0x1b, 0x7f, 0x9b, 0x61c, 0x202e, 0x2028, 0x2066, 0xd800, 0xe0041})
  void whatCouldSteerATerminalIsEscapedAsJsonWould(int point) throws IOException {
    String text = "a" + Character.toString(point) + "b";
    String quoted = Quote.escaped(text);
    assertThat(quoted).matches("[ -~]+").isEqualTo(Quote.value(quoted));
    assertThat(new ObjectMapper().readTree('"' + quoted + '"').textValue()).isEqualTo(text);
  }

  @Test
  void ordinaryTextStaysAndOnlyAValueLosesItsLayout() {
    assertThat(Quote.escaped("é 木 😀\t\\n\n")).isEqualTo("é 木 😀\t\\n\n");
    assertThat(Quote.value("a\nb")).doesNotContain("\n").endsWith("000ab");
  }

  @Test
  void longTextKeepsItsEndsAndItsPairs() {
    assertThat(Quote.line("place" + "\0".repeat(9999) + "cause"))
        .hasSize(1000)
        .startsWith("place")
        .endsWith("cause");
    assertThat(Quote.value("😀".repeat(999))).matches("(😀)+\\.\\.\\.(😀)+");
  }
}
