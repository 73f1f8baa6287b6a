package ladon.core.config;

/**
 * One replica's pace. Safety depends on none of it.
 *
 * @param blockIntervalMs as leader it generates one block per interval on average; 0 for no limit
 * @param viewTimeoutMs how long it waits for an instance's next block; doubles with each view that
 *     brings none
 * @param statusIntervalMs how often it tells its peers where it stands, which is what recovers lost
 *     messages; well below the view timeout, and above the time that a batch takes to send
 * @param settleTimeoutMs with floors: how long an announced block may take to be decided, since it
 *     holds up the others meanwhile; doubles like the view timeout
 * @param graceMs with floors: from seeing the epoch's last rank to sealing; enough for an honest
 *     leader to announce one more block and gather its reports
 */
public record Timing(
    long blockIntervalMs,
    long viewTimeoutMs,
    long statusIntervalMs,
    long settleTimeoutMs,
    long graceMs) {
  public static final Timing DEFAULT = new Timing(50, 10_000, 500, 2000, 1000);

  private static final long DAY_MS = 86_400_000;

  public Timing {
    Config.requireRange("blockIntervalMs", blockIntervalMs, 0, DAY_MS);
    Config.requireRange("viewTimeoutMs", viewTimeoutMs, 1, DAY_MS);
    Config.requireRange("statusIntervalMs", statusIntervalMs, 1, DAY_MS);
    Config.requireRange("settleTimeoutMs", settleTimeoutMs, 1, DAY_MS);
    Config.requireRange("graceMs", graceMs, 1, DAY_MS);
  }

  /** The status intervals in half a view timeout: a request that has waited so long needs help. */
  public long patienceTicks() {
    return (viewTimeoutMs / 2 + statusIntervalMs - 1) / statusIntervalMs;
  }

  public Timing withBlockIntervalMs(long value) {
    return new Timing(value, viewTimeoutMs, statusIntervalMs, settleTimeoutMs, graceMs);
  }

  public Timing withViewTimeoutMs(long value) {
    return new Timing(blockIntervalMs, value, statusIntervalMs, settleTimeoutMs, graceMs);
  }

  public Timing withStatusIntervalMs(long value) {
    return new Timing(blockIntervalMs, viewTimeoutMs, value, settleTimeoutMs, graceMs);
  }
}
