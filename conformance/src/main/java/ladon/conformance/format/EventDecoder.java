package ladon.conformance.format;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import ladon.core.crypto.Digest;
import ladon.core.crypto.Signers;
import ladon.core.data.Ballot;
import ladon.core.data.Block;
import ladon.core.data.Checkpoint;
import ladon.core.data.RankProof;
import ladon.core.data.Slot;
import ladon.core.trace.TraceEvent;
import org.jspecify.annotations.Nullable;

/** Reads lines back into the core's events. */
final class EventDecoder {
  private static final int RECENT = 1 << 10;

  private final int replicas;

  /** A digest recurs in many lines, and comparing it is cheaper than decoding it. */
  private final @Nullable String[] recentTexts = new String[RECENT];

  private final Digest[] recentDigests = new Digest[RECENT];

  EventDecoder(int replicas) {
    this.replicas = replicas;
  }

  /** Null if the core has no such event. */
  @Nullable TraceEvent decode(TraceLine line) {
    return switch (line.event()) {
      case "epoch" ->
          new TraceEvent.StartEpoch(
              epoch(line), line.longFrom("minRank", 0), line.intsIn("leaders", 0, replicas - 1));
      case "generate" -> new TraceEvent.Generate(slot(line), digest(line, "digest"));
      case "report" -> new TraceEvent.Report(slot(line), digest(line, "digest"), rank(line));
      case "propose" -> new TraceEvent.Propose(ballot(line), reports(line));
      case "prepare" -> new TraceEvent.Prepare(ballot(line), reports(line));
      case "certify" -> new TraceEvent.Certify(ballot(line));
      case "learn" -> new TraceEvent.Learn(block(line));
      case "commit" -> new TraceEvent.Commit(block(line));
      case "floor" -> new TraceEvent.Floor(epoch(line), count(line, "instance"), rank(line));
      case "seal" -> new TraceEvent.Seal(epoch(line));
      case "close" -> new TraceEvent.Close(epoch(line), count(line, "instance"));
      case "confirm" -> new TraceEvent.Confirm(line.longFrom("sn", 0), block(line));
      case "checkpoint" -> new TraceEvent.Checkpoint(checkpoint(line));
      case "stabilize" -> new TraceEvent.Stabilize(checkpoint(line), signers(line));
      case "transfer" -> new TraceEvent.Transfer(epoch(line));
      case "viewchange" ->
          new TraceEvent.ViewChange(
              epoch(line), count(line, "instance"), count(line, "view"), high(line));
      case "newview" ->
          new TraceEvent.NewView(
              epoch(line), count(line, "instance"), count(line, "view"), signers(line), high(line));
      case "restart" -> new TraceEvent.Restart(epoch(line));
      case "restore" ->
          new TraceEvent.Restore(epoch(line), line.longFrom("sn", 0), digest(line, "digest"));
      default -> null;
    };
  }

  private static long epoch(TraceLine line) {
    return line.longFrom("epoch", 0);
  }

  private static long rank(TraceLine line) {
    return line.longFrom("rank", Long.MIN_VALUE);
  }

  private static int count(TraceLine line, String field) {
    return line.intIn(field, 0, Integer.MAX_VALUE);
  }

  private static Slot slot(TraceLine line) {
    return new Slot(
        epoch(line), count(line, "instance"), count(line, "view"), count(line, "round"));
  }

  private Block block(TraceLine line) {
    return new Block(slot(line), rank(line), digest(line, "digest"));
  }

  private Ballot ballot(TraceLine line) {
    return new Ballot(
        count(line, "ballotView"), count(line, "height"), block(line), digest(line, "parent"));
  }

  private @Nullable Ballot high(TraceLine line) {
    return line.has("high") ? ballot(line.object("high")) : null;
  }

  private Checkpoint checkpoint(TraceLine line) {
    return new Checkpoint(epoch(line), line.longFrom("length", 0), digest(line, "digest"));
  }

  private List<RankProof.Group> reports(TraceLine line) {
    List<RankProof.Group> groups = new ArrayList<>();
    for (TraceLine group : line.objects("reports")) {
      groups.add(new RankProof.Group(rank(group), signers(group)));
    }
    return groups;
  }

  private Signers signers(TraceLine line) {
    BitSet ids = new BitSet();
    line.intsIn("signers", 0, replicas - 1).forEach(ids::set);
    return Signers.of(ids);
  }

  private Digest digest(TraceLine line, String field) {
    String text = line.text(field);
    int slot = text.substring(0, Math.min(text.length(), 8)).hashCode() & (RECENT - 1);
    if (!text.equals(recentTexts[slot])) {
      recentDigests[slot] = parse(text, line, field);
      recentTexts[slot] = text;
    }
    return recentDigests[slot];
  }

  private static Digest parse(String text, TraceLine line, String field) {
    if (text.equalsIgnoreCase(EventEncoder.NIL)) {
      return Digest.NIL;
    }
    try {
      if (text.length() == 2 * Digest.BYTES) {
        return new Digest(word(text, 0), word(text, 1), word(text, 2), word(text, 3));
      }
    } catch (NumberFormatException e) {
      throw notADigest(line, field);
    }
    throw notADigest(line, field);
  }

  private static long word(String hex, int index) {
    return HexFormat.fromHexDigitsToLong(hex, 16 * index, 16 * (index + 1));
  }

  private static BadTrace notADigest(TraceLine line, String field) {
    return new BadTrace(
        line.origin(), "at the deeper levels \"" + field + "\" must be 64 hex digits or nil");
  }
}
