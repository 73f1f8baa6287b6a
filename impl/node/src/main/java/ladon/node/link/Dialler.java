package ladon.node.link;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import java.lang.System.Logger.Level;
import java.net.InetAddress;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import ladon.node.setup.Address;
import ladon.node.wire.Party;
import org.jspecify.annotations.Nullable;

/** A connection to one replica that reopens itself, with a bounded backlog. It may lose frames. */
// A failed write closes the channel, and a closed channel is dialled again.
@SuppressWarnings("FutureReturnValueIgnored")
public final class Dialler {
  private static final System.Logger LOG = System.getLogger(Dialler.class.getName());
  private static final int CONNECT_TIMEOUT_MS = 5000;
  private static final long FIRST_PAUSE_MS = 20;
  private static final long LONGEST_PAUSE_MS = 500;
  static final int BACKLOG_FRAMES = 8;

  private final Network network;
  private final EventLoop loop;
  private final Bootstrap bootstrap;
  private final Backlog backlog;
  private final Address address;
  private @Nullable Channel authenticated;
  private long pauseMs = FIRST_PAUSE_MS;
  private int failedAttempts;
  private boolean wasUnknown;

  Dialler(
      Network network,
      EventLoop loop,
      Party peer,
      Address address,
      Backlog backlog,
      Receiver receiver) {
    this.network = network;
    this.loop = loop;
    this.backlog = backlog;
    this.address = address;
    this.bootstrap =
        new Bootstrap()
            .group(loop)
            .channel(Transport.socketType())
            .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MS)
            .handler(
                new ChannelInitializer<Channel>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    Transport.probeWhenIdle(channel);
                    Transport.giveUpAfter(channel, CONNECT_TIMEOUT_MS);
                    channel
                        .pipeline()
                        .addLast(network.tls().handler(true, channel.alloc()))
                        .addLast(new DrainWhenWritable())
                        .addLast(new Connection(network, peer, receiver, (p, c) -> opened(c)));
                  }
                });
  }

  /** Queues an encoded frame. Any thread may call this. */
  public void send(byte[] frame) {
    wakeIf(backlog.add(frame));
  }

  /** As {@link #send}, but the frame reaches no later life of the peer than its present one. */
  public void sendIfConnected(byte[] frame) {
    wakeIf(backlog.addIfConnected(frame));
  }

  /** Whether the peer reads so slowly that frames may soon be dropped. */
  public boolean isCongested() {
    return backlog.isHalfFull();
  }

  private void wakeIf(boolean wasIdle) {
    if (wasIdle) {
      onLoop(this::drain);
    }
  }

  private void onLoop(Runnable task) {
    try {
      loop.execute(task);
    } catch (RejectedExecutionException e) {
      LOG.log(Level.DEBUG, "a task was dropped, as the network is closed");
    }
  }

  public boolean isConnected() {
    return backlog.isConnected();
  }

  public void connect() {
    network
        .names()
        .lookUp(address.host(), failedAttempts)
        .whenComplete((host, unknown) -> onLoop(() -> dial(host)));
  }

  private void dial(@Nullable InetAddress host) {
    if (host == null) {
      if (!wasUnknown) {
        network.onUnknownHost(address);
      }
      redial();
    } else if (!loop.isShuttingDown()) {
      ChannelFuture attempt = bootstrap.connect(host, address.port());
      attempt.addListener(
          done -> {
            if (attempt.isSuccess()) {
              attempt.channel().closeFuture().addListener(closed -> redial());
            } else {
              // When no socket could be made, Netty calls this from another thread.
              onLoop(this::redial);
            }
          });
    }
    wasUnknown = host == null;
  }

  private void redial() {
    if (authenticated != null) {
      authenticated = null;
      backlog.onDisconnected();
    } else {
      failedAttempts++;
    }
    if (!loop.isShuttingDown()) {
      loop.schedule(this::connect, pauseMs, TimeUnit.MILLISECONDS);
      pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS);
    }
  }

  private void opened(Channel channel) {
    if (channel.isActive()) {
      authenticated = channel;
      backlog.onConnected();
      // Only a connection that lasts resets the pause, or a peer could keep us shaking hands.
      loop.schedule(
          () -> {
            if (channel.isActive()) {
              pauseMs = FIRST_PAUSE_MS;
            }
          },
          LONGEST_PAUSE_MS,
          TimeUnit.MILLISECONDS);
      drain();
    }
  }

  private void drain() {
    Channel channel = authenticated;
    if (channel == null) {
      return;
    }
    while (channel.isWritable()) {
      byte[] frame = backlog.poll();
      if (frame == null) {
        break;
      }
      channel.write(Connection.framed(frame));
    }
    channel.flush();
  }

  private final class DrainWhenWritable extends ChannelInboundHandlerAdapter {
    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
      if (context.channel().isWritable() && !loop.isShuttingDown()) {
        // Not at once: this may be called from within the flush of a drain.
        loop.execute(Dialler.this::drain);
      }
    }
  }
}
