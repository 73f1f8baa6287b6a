package ladon.node.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.BindException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import ladon.node.setup.Address;

/**
 * Serves text over HTTP, on a thread of its own that never waits for a connection. Each connection
 * gets one answer and a few seconds, so none can hold memory or keep others out.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
public final class TextServer implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger(TextServer.class.getName());
  private static final int CONNECTION_SECONDS = 10;

  /** An HTTP status and its body. */
  public record Page(int status, String text) {}

  /** Makes the page for a path. It must not block. */
  @FunctionalInterface
  public interface Pages {
    Page at(String path) throws IOException;
  }

  private final EventLoopGroup loop;
  private final String contentType;
  private final Pages pages;

  public TextServer(String threadName, String contentType, Pages pages) {
    this.loop = Transport.threads(1, threadName);
    this.contentType = contentType;
    this.pages = pages;
  }

  /** {@code purpose} is for the error's text. */
  public void bind(Address address, String purpose) throws BindException {
    Strangers strangers = new Strangers();
    ServerBootstrap bootstrap =
        new ServerBootstrap()
            .group(loop)
            .childHandler(
                new ChannelInitializer<Channel>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    strangers.add(channel);
                    Future<?> timeout =
                        loop.schedule(() -> channel.close(), CONNECTION_SECONDS, TimeUnit.SECONDS);
                    channel.closeFuture().addListener(closed -> timeout.cancel(false));
                    channel.pipeline().addLast(new HttpServerCodec(), new Exchange());
                  }
                });
    Transport.bind(bootstrap, address, address + " for " + purpose);
  }

  private Page pageAt(String target) {
    try {
      return pages.at(String.valueOf(new URI(target).getPath()));
    } catch (URISyntaxException e) {
      return new Page(400, "the path is malformed\n");
    } catch (IOException | RuntimeException e) {
      LOG.log(Level.ERROR, "a page could not be made: " + e, e);
      return new Page(500, "internal error: " + e + "\n");
    }
  }

  @Override
  public void close() {
    loop.shutdownGracefully(0, CONNECTION_SECONDS, TimeUnit.SECONDS).awaitUninterruptibly();
  }

  private final class Exchange extends SimpleChannelInboundHandler<HttpObject> {
    private String target = "";
    private boolean answered;

    @Override
    protected void channelRead0(ChannelHandlerContext context, HttpObject part) {
      if (part instanceof HttpRequest request) {
        target = request.uri();
      }
      if (answered) {
        context.channel().config().setAutoRead(false);
      } else if (part.decoderResult().isFailure()) {
        answer(context, new Page(400, "the request is not HTTP, or is too long\n"));
      } else if (part instanceof LastHttpContent) {
        answer(context, pageAt(target));
      }
    }

    /** The codec leaves the body out for a HEAD. */
    private void answer(ChannelHandlerContext context, Page page) {
      answered = true;
      FullHttpResponse response =
          new DefaultFullHttpResponse(
              HttpVersion.HTTP_1_1,
              HttpResponseStatus.valueOf(page.status()),
              Unpooled.wrappedBuffer(page.text().getBytes(UTF_8)));
      response
          .headers()
          .set(HttpHeaderNames.CONTENT_TYPE, contentType)
          .set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE)
          .setInt(HttpHeaderNames.CONTENT_LENGTH, response.content().readableBytes());
      context.writeAndFlush(response).addListener(ChannelFutureListener.CLOSE);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable thrown) {
      if (thrown instanceof Error) {
        LOG.log(Level.ERROR, "a request could not be answered: " + thrown, thrown);
      }
      context.close();
    }
  }
}
