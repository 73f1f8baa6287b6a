package ladon.node.setup;

import java.net.InetSocketAddress;

/** A host and a port, as written. The name is looked up anew at each use. */
public record Address(String host, int port) {
  public Address {
    if (!host.matches("[A-Za-z0-9._:%-]{1,255}")) {
      throw new IllegalArgumentException(Quote.value(host) + " is not a host name or address");
    }
    if (port < 1 || port > 65_535) {
      throw new IllegalArgumentException("a port must be from 1 to 65535, not " + port);
    }
  }

  /** Reads HOST:PORT, with an IPv6 host in brackets. */
  public static Address parse(String text) {
    int colon = text.lastIndexOf(':');
    if (colon < 0 || !text.substring(colon + 1).matches("[0-9]{1,5}")) {
      throw new IllegalArgumentException(Quote.value(text) + " is not HOST:PORT");
    }
    return new Address(
        text.substring(0, colon).replaceAll("^\\[|\\]$", ""),
        Integer.parseInt(text.substring(colon + 1)));
  }

  public InetSocketAddress resolve() {
    return new InetSocketAddress(host, port);
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
