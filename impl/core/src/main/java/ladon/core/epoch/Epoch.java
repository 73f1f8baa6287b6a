package ladon.core.epoch;

import java.util.Arrays;
import java.util.List;
import ladon.core.crypto.Digest;
import ladon.core.data.Block;
import ladon.core.data.Request;
import org.jspecify.annotations.Nullable;

/** The fixed facts of one epoch. */
public final class Epoch {
  private static final int BUCKETS_PER_REPLICA = 16;

  private final long number;
  private final long minRank;
  private final long maxRank;
  private final int replicas;
  private final List<Integer> leaders;
  private final int[] instanceOfBucket;

  /** Instance i is led at first by {@code leaders.get(i)}. */
  public Epoch(long number, long minRank, int length, int replicas, List<Integer> leaders) {
    this.number = number;
    this.minRank = minRank;
    this.maxRank = minRank + length - 1;
    this.replicas = replicas;
    this.leaders = List.copyOf(leaders);
    this.instanceOfBucket = new int[BUCKETS_PER_REPLICA * replicas];
    int[] instanceLedBy = new int[replicas];
    Arrays.fill(instanceLedBy, -1);
    for (int instance = 0; instance < leaders.size(); instance++) {
      instanceLedBy[leaders.get(instance)] = instance;
    }
    long dealt = number;
    for (int bucket = 0; bucket < instanceOfBucket.length; bucket++) {
      int owned = instanceLedBy[ownerOf(bucket, number, replicas)];
      instanceOfBucket[bucket] = owned >= 0 ? owned : Math.floorMod(dealt++, leaders.size());
    }
  }

  /** The replica that owns a bucket in an epoch. Only the bucket modulo n matters. */
  public static int ownerOf(long bucket, long epoch, int replicas) {
    return Math.floorMod(bucket - epoch, replicas);
  }

  public long number() {
    return number;
  }

  public long minRank() {
    return minRank;
  }

  public long maxRank() {
    return maxRank;
  }

  public List<Integer> leaders() {
    return leaders;
  }

  public int replicas() {
    return replicas;
  }

  public int instances() {
    return leaders.size();
  }

  public boolean hasInstance(int instance) {
    return instance >= 0 && instance < leaders.size();
  }

  public int leader(int instance, int view) {
    return Math.floorMod(leaders.get(instance) + (long) view, replicas);
  }

  /** The instance that owns the request's bucket. */
  public int instanceOf(Request request) {
    return instanceOfBucket[
        Math.floorMod(request.client() + request.sequence(), instanceOfBucket.length)];
  }

  /** Whether the instance ends with this block, or with this nil in the place of one. */
  public boolean closes(@Nullable Block block) {
    return block != null && (block.rank() >= maxRank || block.isNil());
  }

  /** The nil that ends an instance after the given block. */
  public Block nilAfter(@Nullable Block previous, int instance, int view) {
    return new Block(
        number,
        instance,
        view,
        previous == null ? 1 : previous.round() + 1,
        rankOf(previous),
        Digest.NIL);
  }

  /** The block's rank or, before an instance's first block, the rank that replicas start from. */
  public long rankOf(@Nullable Block block) {
    return block == null ? minRank - 1 : block.rank();
  }
}
