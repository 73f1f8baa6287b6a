package ladon.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import ladon.node.Client;
import org.junit.jupiter.api.Test;

class StatusCommandTest {
  private static boolean differ(Client.Status other) {
    return StatusCommand.differ(
        List.of(new Client.Status("", 1, 9, "aa", 9), StatusCommand.SILENT, other));
  }

  @Test
  void replicasDifferByTheirHashesAtOneBlockOrByTheirOwnComparison() {
    assertThat(differ(new Client.Status("", 1, 9, "bb", 9))).isTrue();
    assertThat(differ(new Client.Status("diverged: it is unreachable", -1, -1, "", -1))).isTrue();
    assertThat(differ(new Client.Status("stopped: diverged: so", 1, 9, "aa", 9))).isTrue();

    assertThat(differ(new Client.Status("", 1, 9, "bb", 8))).isFalse();
    assertThat(differ(new Client.Status("stuck: the application", 1, 9, "", -1))).isFalse();
  }
}
