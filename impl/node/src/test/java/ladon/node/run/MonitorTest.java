package ladon.node.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import ladon.node.Rig;
import ladon.node.setup.Address;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class MonitorTest {
  private Rig rig;
  private Address address;
  private volatile Supplier<String> trouble = () -> "";

  @BeforeEach
  void serve(@TempDir Path directory) throws IOException {
    rig = new Rig(directory);
    address = rig.home.charter().replicas().get(0).monitor();
    rig.own(new Monitor(0)).serve(address, () -> trouble.get());
  }

  @AfterEach
  void close() throws Exception {
    rig.close();
  }

  private Socket send(String text) throws IOException {
    Socket socket = rig.own(new Socket(address.host(), address.port()));
    // Less than the time for which the server bears with a connection.
    socket.setSoTimeout(8000);
    socket.getOutputStream().write(text.getBytes(UTF_8));
    return socket;
  }

  private String ask(String request) throws IOException {
    return new String(send(request + " HTTP/1.0\r\n\r\n").getInputStream().readAllBytes(), UTF_8);
  }

  @Test
  void healthAnswersWhateverOtherConnectionsDo() throws IOException {
    Socket oldest = send("");
    List<String> habits =
        List.of(
            "",
            "GET /health HTTP/1.1\r\n",
            "POST /health HTTP/1.1\r\nContent-Length: 9\r\n\r\n",
            "GET /metrics HTTP/1.1\r\n\r\n".repeat(500));
    for (int count = 0; count < 400; count++) {
      send(habits.get(count % habits.size()));
    }
    assertThat(ask("GET /health")).startsWith("HTTP/1.1 200").endsWith("\r\n\r\nok\n");
    // It gave way before that answer, so this needs no wait.
    oldest.setSoTimeout(200);
    assertThat(oldest.getInputStream().read()).isEqualTo(-1);
  }

  @Test
  void everyRequestGetsItsStatus() throws IOException {
    assertThat(ask("GET /metrics?x=1")).startsWith("HTTP/1.1 200").contains("ladon_sync_seconds");
    assertThat(ask("HEAD /health")).startsWith("HTTP/1.1 200").endsWith("\r\n\r\n");
    assertThat(ask("GET /other")).startsWith("HTTP/1.1 404");
    assertThat(ask("GET /%zz")).startsWith("HTTP/1.1 400");
    assertThat(ask("nonsense")).startsWith("HTTP/1.1 400");
    trouble = () -> "catching up";
    assertThat(ask("GET /health")).startsWith("HTTP/1.1 503").endsWith("catching up\n");
    trouble =
        () -> {
          throw new IllegalStateException("a bug");
        };
    assertThat(ask("GET /health")).startsWith("HTTP/1.1 500").contains("a bug");
  }
}
