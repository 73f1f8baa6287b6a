package ladon.node.link;

import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;

/**
 * Looks host names up. The system's resolver blocks and cannot be interrupted, so each look-up that
 * is under way has a thread of its own, for which nothing waits.
 */
final class Names {
  static final Names SYSTEM = new Names(InetAddress::getAllByName);

  private static final Executor THREADS =
      Executors.newCachedThreadPool(new DefaultThreadFactory("ladon-look-up", true));

  @FunctionalInterface
  interface Resolver {
    InetAddress[] addressesOf(String host) throws UnknownHostException;
  }

  private final Resolver resolver;

  Names(Resolver resolver) {
    this.resolver = resolver;
  }

  /** A name may have several addresses. Each {@code turn} gives the next. */
  CompletableFuture<InetAddress> lookUp(String host, int turn) {
    InetAddress literal =
        NetUtil.isValidIpV4Address(host)
            ? NetUtil.createInetAddressFromIpAddressString(host)
            : null;
    if (literal != null) {
      return CompletableFuture.completedFuture(literal);
    }
    return CompletableFuture.supplyAsync(
        () -> {
          try {
            InetAddress[] all = resolver.addressesOf(host);
            return all[Math.floorMod(turn, all.length)];
          } catch (UnknownHostException e) {
            throw new CompletionException(e);
          }
        },
        THREADS);
  }
}
