package ladon.node.state;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Says when one call of the application is about to exhaust the heap. Once the call has allocated
 * much, it sets a reserve aside behind a soft reference. The JVM takes that back only as its last
 * step before an {@link OutOfMemoryError}, which is both the warning and the room to act on it.
 */
final class HeapWatch implements BooleanSupplier {
  private static final long HEAP_BYTES = Runtime.getRuntime().maxMemory();
  private static final long HARMLESS_BYTES = Math.min(HEAP_BYTES / 32, 64 << 20);
  private static final long RESERVE_BYTES = Math.min(HEAP_BYTES / 4, 256 << 20);
  private static final int PART_BYTES = 128 << 10;
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private final boolean strict;
  private final Thread thread = Thread.currentThread();
  private final long startBytes = THREADS.getCurrentThreadAllocatedBytes();
  private @Nullable SoftReference<List<byte[]>> reserve;

  /** If {@code strict}, it warns as soon as the call has allocated much. */
  HeapWatch(boolean strict) {
    this.strict = strict;
  }

  @Override
  public boolean getAsBoolean() {
    if (!thread.equals(Thread.currentThread())
        || THREADS.getCurrentThreadAllocatedBytes() - startBytes < HARMLESS_BYTES) {
      return false;
    }
    Runtime runtime = Runtime.getRuntime();
    if (!strict
        && reserve == null
        && runtime.totalMemory() - runtime.freeMemory() > HEAP_BYTES / 2) {
      reserve = new SoftReference<>(new ArrayList<>((int) (RESERVE_BYTES / PART_BYTES) + 1));
      long bytes = 0;
      while (bytes < RESERVE_BYTES && add(reserve, new byte[PART_BYTES])) {
        bytes += PART_BYTES;
      }
    }
    return strict || (reserve != null && reserve.get() == null);
  }

  /** The reserve is not strongly held while a part is made, so making it cannot fill the heap. */
  private static boolean add(SoftReference<List<byte[]>> reserve, byte[] part) {
    List<byte[]> parts = reserve.get();
    return parts != null && parts.add(part);
  }
}
