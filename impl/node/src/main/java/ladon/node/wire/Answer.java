package ladon.node.wire;

import ladon.core.crypto.Bytes;

/**
 * What became of the bundle that took a sequence number.
 *
 * @param nonce the bundle's, by which a client knows whether it was its own
 * @param results see {@link ResultPacker}; empty once they are no longer kept
 */
public record Answer(long sequence, long nonce, long sn, Bytes results) {
  /** The nonce of no bundle of a correct client. */
  public static final long NOBODY = 0;

  /** Says that the number was used, so long ago that nobody knows by which bundle. */
  public static Answer forgotten(long sequence) {
    return new Answer(sequence, NOBODY, 0, Bytes.EMPTY);
  }

  public boolean isForgotten() {
    return nonce == NOBODY && sn == 0;
  }

  public Answer withoutResults() {
    return new Answer(sequence, nonce, sn, Bytes.EMPTY);
  }
}
