package ladon.conformance.format;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** Compares a name in a trace with one of the format, as languages and typists vary it. */
final class Spelling {
  private static final int MAX_NAME_CHARS = 40;
  private static final Pattern NO_LETTER = Pattern.compile("[^\\p{L}\\p{N}]");

  private Spelling() {}

  /** Whether they differ only in case, underscores, hyphens and spaces. */
  static boolean same(String written, String name) {
    int w = skipSeparators(written, 0);
    int n = 0;
    while (w < written.length() && n < name.length()) {
      if (Character.toLowerCase(written.charAt(w)) != Character.toLowerCase(name.charAt(n))) {
        return false;
      }
      w = skipSeparators(written, w + 1);
      n = skipSeparators(name, n + 1);
    }
    return w == written.length() && n == name.length();
  }

  private static int skipSeparators(String text, int from) {
    int at = from;
    while (at < text.length() && "_- ".indexOf(text.charAt(at)) >= 0) {
      at++;
    }
    return at;
  }

  /** Its letters and digits in lower case, or nothing if it is too long for a name. */
  static String letters(String written) {
    return written.length() > MAX_NAME_CHARS
        ? ""
        : NO_LETTER
            .matcher(Normalizer.normalize(written, Normalizer.Form.NFKC))
            .replaceAll("")
            .toLowerCase(Locale.ROOT);
  }

  /** Whether at most one letter is added, dropped, changed, or swapped with the next. */
  static boolean near(String written, String name) {
    String a = letters(written);
    String b = letters(name);
    int start = 0;
    while (start < Math.min(a.length(), b.length()) && a.charAt(start) == b.charAt(start)) {
      start++;
    }
    int endA = a.length();
    int endB = b.length();
    while (Math.min(endA, endB) > start && a.charAt(endA - 1) == b.charAt(endB - 1)) {
      endA--;
      endB--;
    }
    return Math.max(endA, endB) - start <= 1
        || (endA == start + 2
            && endB == endA
            && a.charAt(start) == b.charAt(start + 1)
            && a.charAt(start + 1) == b.charAt(start));
  }
}
