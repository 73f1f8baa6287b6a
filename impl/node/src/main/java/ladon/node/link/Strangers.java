package ladon.node.link;

import io.netty.channel.Channel;
import java.util.LinkedHashSet;
import java.util.Set;

/** Connections from anybody. The oldest gives way, so that idle ones cannot keep a new one out. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is to be done if a close fails.
final class Strangers {
  static final int MAX = 256;

  private final Set<Channel> channels = new LinkedHashSet<>();

  synchronized void add(Channel channel) {
    channels.add(channel);
    channel.closeFuture().addListener(closed -> remove(channel));
    if (channels.size() > MAX) {
      Channel oldest = channels.iterator().next();
      channels.remove(oldest);
      oldest.close();
    }
  }

  synchronized void remove(Channel channel) {
    channels.remove(channel);
  }
}
