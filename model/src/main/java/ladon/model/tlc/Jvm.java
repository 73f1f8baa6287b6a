package ladon.model.tlc;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import ladon.model.fork.Launch;
import ladon.model.fork.WorkingDirectory;
import tlc2.output.EC;

/**
 * How to start a JVM for TLC.
 *
 * @param jar the user's own tla2tools.jar, or empty for ours
 * @param watched whether to note the actions that TLC takes, which works with our jar only
 * @param address the only one that it may listen on
 */
record Jvm(String jar, boolean watched, InetAddress address, List<String> options) {
  static String usersJar() {
    return Objects.requireNonNullElse(System.getenv("TLA2TOOLS_JAR"), "");
  }

  static String portOption(int port) {
    return "-D" + Launch.SERVER + ".port=" + port;
  }

  Process start(Scratch scratch, String mainClass, List<String> arguments) throws IOException {
    Path home = scratch.directory();
    // TLC reads the user's choice about usage statistics from user.home.
    scratch.write(".tlaplus/esc.txt", "NO_STATISTICS\n");
    // Newer versions look a host up even so. With this file as its resolver, the JVM sends no
    // query.
    scratch.write("hosts", "127.0.0.1 localhost\n");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(options);
    command.addAll(Heap.options());
    command.addAll(
        List.of(
            "-Xss64m",
            "-XX:+ExitOnOutOfMemoryError",
            "-Dfile.encoding=UTF-8",
            "-Duser.language=en",
            "-Duser.country=US",
            "-Duser.home=" + home,
            "-Djdk.net.hosts.file=" + home.resolve("hosts"),
            "-Djava.io.tmpdir=" + home));
    command.addAll(
        List.of(
            "-D" + WorkingDirectory.PARENT_PROPERTY + "=" + ProcessHandle.current().pid(),
            "-cp",
            classPath(),
            Launch.class.getName(),
            address.getHostAddress(),
            mainClass));
    command.addAll(arguments);
    Process process = scratch.start(command);
    // TLCSet("pause", TRUE) would wait for a key.
    process.getOutputStream().close();
    return process;
  }

  private String classPath() {
    String tlc = jar.isEmpty() ? origin(EC.class) : Path.of(jar).toAbsolutePath().toString();
    String ours = origin(Launch.class);
    return String.join(
        File.pathSeparator, watched && jar.isEmpty() ? List.of(ours, tlc) : List.of(tlc, ours));
  }

  private static String origin(Class<?> type) {
    try {
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
    } catch (URISyntaxException e) {
      throw new IllegalStateException("cannot locate " + type.getName(), e);
    }
  }
}
