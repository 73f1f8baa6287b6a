package ladon.node.state;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Says when what one call of the application retains is about to exhaust the heap. Once the call
 * has allocated much, it sets a part of the free heap aside behind a soft reference. The JVM takes
 * that back only as its last step before an {@link OutOfMemoryError}, which is both the warning and
 * the room to act on it.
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
  private SoftReference<List<byte[]>> reserve = new SoftReference<>(new ArrayList<>());
  private long reserveBytes;
  private long maxReserveBytes = RESERVE_BYTES;

  /** What the call had allocated when the heap was first half full, or -1 before that. */
  private long earlyBytes = -1;

  /** If {@code strict}, it warns as soon as the call has allocated much. */
  HeapWatch(boolean strict) {
    this.strict = strict;
  }

  @Override
  public boolean getAsBoolean() {
    long allocatedBytes = THREADS.getCurrentThreadAllocatedBytes() - startBytes;
    if (!thread.equals(Thread.currentThread()) || allocatedBytes < HARMLESS_BYTES) {
      return false;
    } else if (strict) {
      return true;
    }
    if (reserveBytes > 0 && reserve.get() == null) {
      // It may have gone to memory that was needed only for a moment.
      if (!fill(2 * reserveBytes)) {
        return true;
      }
      reserve.clear();
      reserveBytes = 0;
    }
    keepReserve(allocatedBytes);
    return false;
  }

  /**
   * Keeps a quarter of the room that the call has had. Garbage hides some of that, so the reserve
   * grows when a collection shows more. One that does not fit is no warning, but is made smaller.
   */
  private void keepReserve(long allocatedBytes) {
    Runtime runtime = Runtime.getRuntime();
    long freeBytes = HEAP_BYTES - runtime.totalMemory() + runtime.freeMemory() + reserveBytes;
    if (earlyBytes < 0) {
      if (freeBytes >= HEAP_BYTES / 2) {
        return;
      }
      earlyBytes = allocatedBytes;
    }
    long wantedBytes = Math.min((freeBytes + earlyBytes) / 4, freeBytes / 2);
    while (!fill(Math.min(wantedBytes, maxReserveBytes))) {
      maxReserveBytes = reserveBytes / 2;
    }
  }

  /** Grows the reserve, or makes it anew if it is gone, and says whether that much fitted. */
  private boolean fill(long bytes) {
    if (reserveBytes == 0 || reserve.get() == null) {
      reserve = new SoftReference<>(new ArrayList<>((int) (2 * RESERVE_BYTES / PART_BYTES)));
      reserveBytes = 0;
    }
    while (reserveBytes + PART_BYTES <= bytes) {
      if (!add(reserve, new byte[PART_BYTES])) {
        return false;
      }
      reserveBytes += PART_BYTES;
    }
    return true;
  }

  /** The reserve is not strongly held while a part is made, so making it cannot fill the heap. */
  private static boolean add(SoftReference<List<byte[]>> reserve, byte[] part) {
    List<byte[]> parts = reserve.get();
    return parts != null && parts.add(part);
  }
}
