package ladon.node.link;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioChannelOption;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.BindException;
import java.net.InetSocketAddress;
import jdk.net.ExtendedSocketOptions;
import ladon.crypto.platform.NativeLibraries;
import ladon.node.setup.Address;

/** Netty's sockets: its native ones where they load, and else the JDK's. */
final class Transport {
  private static final boolean NATIVE =
      NativeLibraries.prefer("Netty's sockets", unused -> Epoll.ensureAvailability());

  static final int PROBE_SECONDS = 5;
  private static final int PROBES = 3;

  private Transport() {}

  static EventLoopGroup threads(int count, String name) {
    return new MultiThreadIoEventLoopGroup(
        count,
        new DefaultThreadFactory(name),
        NATIVE ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
  }

  static Class<? extends Channel> socketType() {
    return NATIVE ? EpollSocketChannel.class : NioSocketChannel.class;
  }

  /** {@code what} is the address, and anything else that an error should say of it. */
  static Channel bind(ServerBootstrap bootstrap, Address address, String what)
      throws BindException {
    InetSocketAddress local = address.resolve();
    if (local.isUnresolved()) {
      throw new BindException("cannot listen on " + what + ": the host is unknown");
    }
    ChannelFuture bound =
        bootstrap
            .clone()
            .channel(NATIVE ? EpollServerSocketChannel.class : NioServerSocketChannel.class)
            .bind(local)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      // The native transport puts its call and error number in front.
      String cause = String.valueOf(bound.cause().getMessage()).replaceFirst(".*: ", "");
      throw new BindException("cannot listen on " + what + ": " + cause);
    }
    return bound.channel();
  }

  /** Closes a quiet connection whose other end has vanished. TCP's default takes two hours. */
  static void probeWhenIdle(Channel channel) {
    ChannelConfig config = channel.config();
    config.setOption(ChannelOption.SO_KEEPALIVE, true);
    if (NATIVE) {
      config.setOption(EpollChannelOption.TCP_KEEPIDLE, PROBE_SECONDS);
      config.setOption(EpollChannelOption.TCP_KEEPINTVL, PROBE_SECONDS);
      config.setOption(EpollChannelOption.TCP_KEEPCNT, PROBES);
    } else {
      config.setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPIDLE), PROBE_SECONDS);
      config.setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPINTERVAL), PROBE_SECONDS);
      config.setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPCOUNT), PROBES);
    }
  }

  /** After a long partition, TCP's own back-off would wait minutes to try again. */
  static void giveUpAfter(Channel channel, int unacknowledgedMs) {
    if (NATIVE) {
      channel.config().setOption(EpollChannelOption.TCP_USER_TIMEOUT, unacknowledgedMs);
    }
  }
}
