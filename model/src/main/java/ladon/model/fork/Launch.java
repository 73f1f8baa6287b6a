package ladon.model.fork;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.rmi.server.RMISocketFactory;
import java.util.Arrays;

/**
 * Starts one of TLC's main classes, listening on one address only. TLC has no option for that: its
 * RMI objects, of which even an ordinary run has one, would listen on every interface.
 */
public final class Launch {
  /** Coordinates a distributed search. */
  public static final String SERVER = "tlc2.tool.distributed.TLCServer";

  private Launch() {}

  /** Takes the address to listen on, TLC's main class, and its arguments. */
  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    WorkingDirectory.leaveWithParent();
    InetAddress address = InetAddress.getByName(args[0]);
    nameThisHost(address);
    System.setProperty("java.rmi.server.hostname", args[0]);
    RMISocketFactory.setSocketFactory(
        new RMISocketFactory() {
          @Override
          public Socket createSocket(String host, int port) throws IOException {
            return new Socket(host, port);
          }

          @Override
          public ServerSocket createServerSocket(int port) throws IOException {
            return new ServerSocket(port, 0, address);
          }
        });
    Object arguments = Arrays.copyOfRange(args, 2, args.length);
    Class<?> main = Class.forName(args[1], false, Launch.class.getClassLoader());
    MarkedPrints.install();
    main.getMethod("main", String[].class).invoke(null, arguments);
    if (args[1].equals(SERVER)) {
      // Its RMI threads would keep it alive.
      System.exit(0);
    }
  }

  /**
   * TLC looks up this host's name, and the JVM's resolver is an empty file. Only the failed look-up
   * tells that name.
   */
  private static void nameThisHost(InetAddress address) throws IOException {
    try {
      InetAddress.getLocalHost();
    } catch (UnknownHostException e) {
      String name = String.valueOf(e.getMessage()).replaceFirst(":.*", "");
      Path hosts = Path.of(System.getProperty("jdk.net.hosts.file"));
      Files.writeString(
          hosts, Files.readString(hosts) + address.getHostAddress() + " " + name + "\n");
    }
  }
}
