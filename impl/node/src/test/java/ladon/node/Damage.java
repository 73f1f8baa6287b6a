package ladon.node;

import java.util.Arrays;
import java.util.Random;

/** Ways to spoil a file's bytes. */
public enum Damage {
  FLIP,
  CUT_END,
  CUT_OUT,
  ZERO;

  /** The bytes must not be empty. A range is as likely to be a few bytes as thousands. */
  public byte[] of(byte[] intact, int at, Random random) {
    byte[] bytes = intact.clone();
    int end = Math.min(at + 1 + random.nextInt(1 << random.nextInt(14)), bytes.length);
    switch (this) {
      case FLIP -> bytes[at] ^= (byte) (1 << random.nextInt(Byte.SIZE));
      case CUT_END -> bytes = Arrays.copyOf(bytes, at);
      case CUT_OUT -> {
        System.arraycopy(bytes, end, bytes, at, bytes.length - end);
        bytes = Arrays.copyOf(bytes, bytes.length - (end - at));
      }
      case ZERO -> Arrays.fill(bytes, at, end, (byte) 0);
    }
    return bytes;
  }
}
