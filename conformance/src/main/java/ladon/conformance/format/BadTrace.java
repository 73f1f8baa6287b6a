package ladon.conformance.format;

import ladon.model.text.Quote;

/** The input is not a trace, so no rule can be judged. The message names the place and cause. */
public final class BadTrace extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int MAX_CAUSE_CHARS = 500;

  public BadTrace(Origin origin, String cause) {
    super(origin + ": " + Quote.within(MAX_CAUSE_CHARS, cause));
  }

  public BadTrace(String file, String cause) {
    super(Origin.shown(file) + ": " + Quote.within(MAX_CAUSE_CHARS, cause));
  }
}
