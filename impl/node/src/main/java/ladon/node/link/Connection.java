package ladon.node.link;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import java.io.IOException;
import java.security.cert.CertificateException;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import javax.net.ssl.SSLException;
import ladon.node.wire.BadFrame;
import ladon.node.wire.Codec;
import ladon.node.wire.Frame;
import ladon.node.wire.Party;
import org.jspecify.annotations.Nullable;

/** Reads one connection: splits it into frames, checks the hello, and passes the rest on. */
// A failed write closes the channel, so the futures of writes and closes say nothing more.
@SuppressWarnings("FutureReturnValueIgnored")
final class Connection extends SimpleChannelInboundHandler<ByteBuf> {
  private static final int HELLO_SECONDS = 10;
  private static final int HELLO_BYTES = 256;

  private final Network network;
  private final @Nullable Party dialled;
  private final Receiver receiver;
  private final BiConsumer<Party, Channel> onOpen;
  private final FrameSplitter splitter = new FrameSplitter();

  private @Nullable Party peer;
  private boolean greeted;
  private boolean failed;

  /** {@code dialled} is the party that this end means to reach, or null if this end accepted. */
  Connection(
      Network network,
      @Nullable Party dialled,
      Receiver receiver,
      BiConsumer<Party, Channel> onOpen) {
    this.network = network;
    this.dialled = dialled;
    this.receiver = receiver;
    this.onOpen = onOpen;
  }

  /** A frame as it goes on the wire. The array is shared, not copied. */
  static ByteBuf framed(byte[] frame) {
    return Unpooled.wrappedBuffer(Unpooled.copyInt(frame.length), Unpooled.wrappedBuffer(frame));
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    Future<?> timeout =
        context
            .executor()
            .schedule(
                () -> {
                  if (!greeted) {
                    exceptionCaught(context, new IOException("no hello came"));
                  }
                },
                HELLO_SECONDS,
                TimeUnit.SECONDS);
    context.channel().closeFuture().addListener(closed -> timeout.cancel(false));
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event)
      throws IOException, CertificateException {
    if (event instanceof SslHandshakeCompletionEvent done && done.isSuccess()) {
      Party party = network.tls().peerOf(context.pipeline().get(SslHandler.class));
      if (party.equals(network.self()) || (dialled != null && !dialled.equals(party))) {
        throw new BadFrame("it holds the key of " + party);
      }
      peer = party;
      context.writeAndFlush(framed(Codec.encode(network.hello())));
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf in) {
    while (!failed && peer != null && in.isReadable()) {
      byte[] frame = splitter.read(in, greeted ? network.codec().maxFrameBytes() : HELLO_BYTES);
      if (frame != null) {
        onFrame(context.channel(), peer, frame);
      }
    }
  }

  private void onFrame(Channel channel, Party from, byte[] bytes) {
    Frame decoded = network.codec().decode(bytes);
    if (greeted) {
      Runnable done = network.allowanceOf(from).charge(bytes.length, channel);
      try {
        if (done != null) {
          receiver.onFrame(from, decoded, done);
        }
      } catch (RuntimeException | Error e) {
        Objects.requireNonNull(done).run();
        throw e;
      }
    } else if (decoded.equals(network.hello())) {
      greeted = true;
      onOpen.accept(from, channel);
      receiver.onOpen(from);
    } else {
      String why = "its cluster.toml has other fixed settings or replica keys";
      receiver.onRejected(from, why);
      throw new BadFrame(why);
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable thrown) {
    if (!failed) {
      failed = true;
      network.onClosing(peer != null ? peer : context.channel().remoteAddress(), thrown);
      if (peer != null && !greeted && thrown.getCause() instanceof SSLException) {
        // Under TLS 1.3 the verdict on a dialler's key comes after its handshake has ended.
        receiver.onRejected(peer, "its cluster.toml does not list our TLS key");
      }
      context.close();
    }
  }
}
