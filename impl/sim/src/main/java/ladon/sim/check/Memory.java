package ladon.sim.check;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import ladon.core.MemoryBound;
import ladon.core.client.Buckets;
import ladon.core.config.Config;
import ladon.core.config.Limits;
import ladon.core.crypto.Bytes;
import ladon.core.crypto.Signature;
import ladon.core.instance.Instance;
import ladon.sim.world.Host;
import org.jspecify.annotations.Nullable;

/**
 * Weighs a replica by walking its objects, and so does not rest on the core's own accounts. Each
 * request counts its payload, which in a simulation is shared.
 */
public final class Memory {
  private static final int OBJECT_BYTES = 16;
  private static final int FIELD_BYTES = 4;
  private static final int ENTRY_BYTES = 40;

  /** What a replica takes that nobody can make larger, and the windows of a run's few clients. */
  private static final long FIXED_BYTES = 8 << 20;

  private static final Map<Class<?>, List<Field>> FIELDS = new ConcurrentHashMap<>();

  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Deque<Object> open = new ArrayDeque<>();
  private final List<Object> pools = new ArrayList<>();
  private long bytes;
  private long payloadBytes;

  private Memory() {}

  /** Reports a replica whose waiting requests, or whose other state, are past their bound. */
  public static void check(Host host, int faulty, Oracle oracle) {
    Config config = host.config();
    Limits limits = config.limits();
    Memory rest = new Memory();
    rest.weigh(host.replica());
    Memory pool = new Memory();
    pool.weigh(rest.pools.get(0));
    long batches = (long) config.instances() * config.epochLength() * limits.batchBytes();
    long peers = faulty * MemoryBound.perPeerBytes(config);
    long peersBatches = (long) faulty * config.instances() * Instance.WINDOW * limits.batchBytes();
    require(
        host,
        "waiting requests",
        pool.bytes + pool.payloadBytes,
        limits.pendingBytes() + FIXED_BYTES,
        oracle);
    require(host, "batches", rest.payloadBytes, peers + batches, oracle);
    require(host, "messages", rest.bytes, peers - peersBatches + FIXED_BYTES, oracle);
  }

  private static void require(Host host, String what, long held, long bound, Oracle oracle) {
    if (held > bound) {
      oracle.report(
          Violation.Rule.MEMORY,
          "replica %d holds %d bytes of %s, and may hold %d"
              .formatted(host.id(), held, what, bound));
    }
  }

  private void weigh(Object root) {
    seen.add(root);
    for (Object value = root; value != null; value = open.poll()) {
      bytes += OBJECT_BYTES;
      if (value instanceof Map<?, ?> map) {
        bytes += (long) ENTRY_BYTES * map.size();
        map.forEach((key, each) -> Arrays.asList(key, each).forEach(this::reach));
      } else if (value instanceof Collection<?> collection) {
        bytes += (long) (value instanceof Set ? ENTRY_BYTES : FIELD_BYTES) * collection.size();
        collection.forEach(this::reach);
      } else if (value instanceof Object[] array) {
        bytes += (long) FIELD_BYTES * array.length;
        Arrays.asList(array).forEach(this::reach);
      } else if (value.getClass().isArray()) {
        bytes += (long) Long.BYTES * Array.getLength(value);
      } else if (value instanceof BitSet bits) {
        bytes += bits.size() / Byte.SIZE;
      } else {
        for (Field field : fieldsOf(value.getClass())) {
          bytes += field.getType() == long.class ? Long.BYTES : FIELD_BYTES;
          reach(field.getType().isPrimitive() ? null : read(field, value));
        }
      }
    }
  }

  private void reach(@Nullable Object value) {
    if (value instanceof Bytes payload) {
      payloadBytes += payload.length();
    } else if (value instanceof Signature signature) {
      bytes += signature.sizeBytes();
    } else if (value != null && seen.add(value)) {
      (value instanceof Buckets ? pools : open).add(value);
    }
  }

  /** Those of the core's classes. Anything else is the driver's, or counts as a bare object. */
  private static List<Field> fieldsOf(Class<?> type) {
    return FIELDS.computeIfAbsent(
        type,
        key -> {
          List<Field> fields =
              Stream.<Class<?>>iterate(
                      type,
                      each -> each.getName().startsWith("ladon.core.") && !each.isSynthetic(),
                      Class::getSuperclass)
                  .flatMap(each -> Stream.of(each.getDeclaredFields()))
                  .filter(field -> !Modifier.isStatic(field.getModifiers()))
                  .toList();
          fields.forEach(field -> field.setAccessible(true));
          return fields;
        });
  }

  private static @Nullable Object read(Field field, Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("cannot read " + field, e);
    }
  }
}
