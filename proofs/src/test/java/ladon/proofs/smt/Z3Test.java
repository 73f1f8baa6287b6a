package ladon.proofs.smt;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import ladon.proofs.obligation.Result;
import ladon.proofs.obligation.Verdict;
import org.junit.jupiter.api.Test;

class Z3Test {
  @Test
  void eachAttemptNamesWhyTheNativeLibraryDidNotLoad() {
    List<LinkageError> errors =
        List.of(
            new ExceptionInInitializerError(
                new IllegalStateException(new IOException("disk full"))),
            new NoClassDefFoundError("Could not initialize class com.microsoft.z3.Native"));
    for (LinkageError error : errors) {
      Result result =
          Z3.attempt(
              Duration.ofMinutes(1),
              1,
              z3 -> {
                throw error;
              });
      assertThat(result.verdict()).isEqualTo(Verdict.NO_VERDICT);
      assertThat(result.detail()).contains("native library", "disk full", "java.io.tmpdir");
    }
  }
}
