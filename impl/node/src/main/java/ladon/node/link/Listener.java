package ladon.node.link;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.WriteBufferWaterMark;
import java.io.IOException;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import ladon.node.setup.Address;
import ladon.node.wire.Codec;
import ladon.node.wire.Frame;
import ladon.node.wire.Party;
import org.jspecify.annotations.Nullable;

/** A replica's listening socket and the connections that others have opened: one per party. */
// A failed write closes the channel, so the futures of writes and closes say nothing more.
@SuppressWarnings("FutureReturnValueIgnored")
public final class Listener {
  private final Map<Party, Channel> connections = new ConcurrentHashMap<>();
  private final Strangers strangers = new Strangers();
  private final ServerBootstrap bootstrap;
  private volatile @Nullable Channel socket;

  Listener(Network network, EventLoopGroup loops, Receiver receiver) {
    int frameBytes = network.codec().maxFrameBytes();
    this.bootstrap =
        new ServerBootstrap()
            .group(loops)
            .childOption(
                ChannelOption.WRITE_BUFFER_WATER_MARK,
                new WriteBufferWaterMark(frameBytes / 2, frameBytes))
            .childHandler(
                new ChannelInitializer<Channel>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    Transport.probeWhenIdle(channel);
                    strangers.add(channel);
                    channel
                        .pipeline()
                        .addLast(network.tls().handler(false, channel.alloc()))
                        .addLast(new Connection(network, null, receiver, Listener.this::admit));
                  }
                });
  }

  public void bind(Address address) throws IOException {
    socket = Transport.bind(bootstrap, address, address.toString());
  }

  void stopAccepting() {
    Channel bound = socket;
    if (bound != null) {
      bound.close();
    }
  }

  /** The newer connection wins, as the older may be to a process that has since died. */
  private void admit(Party party, Channel channel) {
    strangers.remove(channel);
    Channel older = connections.put(party, channel);
    channel.closeFuture().addListener(closed -> connections.remove(party, channel));
    if (older != null) {
      older.close();
    }
  }

  /** The parties that are connected. */
  public Set<Party> parties() {
    return Collections.unmodifiableSet(connections.keySet());
  }

  /** Sends a frame, or drops it if the party is not connected or not reading. */
  public void send(Party to, Frame frame) {
    Channel channel = connections.get(to);
    if (channel != null && channel.isWritable()) {
      channel.writeAndFlush(Connection.framed(Codec.encode(frame)));
    }
  }
}
