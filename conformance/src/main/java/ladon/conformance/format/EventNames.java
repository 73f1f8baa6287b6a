package ladon.conformance.format;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import ladon.model.text.Quote;
import org.jspecify.annotations.Nullable;

/**
 * Tells the format's events from a program's own, which are skipped. A name that is spelled
 * otherwise does not decide it alone: "COMMIT" may well be a PBFT message. The fields must fit too.
 */
final class EventNames {
  private static final String BLOCK = " instance round rank digest";
  private static final String BALLOT = BLOCK + " view ballotView height parent";
  private static final Map<String, List<String>> FIELDS = new LinkedHashMap<>();

  static {
    FIELDS.put("config", List.of("format", "profile", "replicas", "instances", "epochLength"));
    define("epoch instances");
    define("generate instance round digest");
    define("commit" + BLOCK);
    define("floor instance rank");
    define("close instance");
    define("confirm sn" + BLOCK);
    define("restart");
    define("restore sn");
    define("report view" + BLOCK);
    define("propose reports" + BALLOT);
    define("prepare reports" + BALLOT);
    define("certify" + BALLOT);
    define("learn view" + BLOCK);
    define("checkpoint length digest");
    define("stabilize length digest signers");
    define("seal");
    define("transfer");
    define("viewchange instance view");
    define("newview instance view signers");
  }

  private static final List<String> MESSAGES =
      List.of("commit", "report", "propose", "prepare", "checkpoint", "viewchange", "newview");

  /** A field that may be left out, so that a slip in its name would go unnoticed. */
  private record OptionalField(String name, Predicate<JsonNode> fits) {}

  private static final List<OptionalField> HIGH =
      List.of(new OptionalField("high", JsonNode::isObject));
  private static final Map<String, List<OptionalField>> OPTIONAL =
      Map.of(
          "config",
          List.of(
              new OptionalField("faulty", value -> value.path(0).isInt()),
              new OptionalField("clock", value -> Spelling.same(value.asText(), "global")),
              new OptionalField("engine", value -> value.asText().matches("(?i)(pbft|hot).*")),
              new OptionalField("reportKeys", JsonNode::isInt),
              new OptionalField("floors", JsonNode::booleanValue)),
          "epoch",
          List.of(new OptionalField("minRank", JsonNode::isNumber)),
          "viewchange",
          HIGH,
          "newview",
          HIGH);

  private static final Pattern EVENT_KEY = Pattern.compile("[\"']event\\\\?[\"']\\s*:");
  private static final Pattern EVENT =
      Pattern.compile("(?i)[\"']event\\\\?[\"']\\s*+:\\s*+\\\\?[\"']([\\w -]{1,20})\\\\?[\"']");
  private static final Pattern REPLICA_KEY = Pattern.compile("(?i)[\"']replicas?\\\\?[\"']");
  private static final Pattern EVENT_END =
      Pattern.compile(
          "\"(?:replica|epoch|instances?|round|rank|digest|sn|time)\" ?:|^\\S*[\\d\"\\]]}$");
  private static final Pattern AFFIX = Pattern.compile("^(?:on|event|block)|(?:event|block)$");
  private static final Pattern ENDING = Pattern.compile("t?(?:ed|ing)|ation|ion|ment|e?s|d");
  private static final Pattern PUNCTUATION = Pattern.compile("[\\p{Punct}&&[^_-]]+");
  private static final Pattern WORD_GAP = Pattern.compile("[\\p{Punct}\\s]+");
  private static final int MAX_REMEMBERED = 1 << 10;

  /** For names that the format lacks, those that they come close to. */
  private final Map<String, List<String>> lookalikes = new HashMap<>();

  private final boolean deep;

  /** {@code deep} says whether the events of the deeper levels count in this trace. */
  EventNames(boolean deep) {
    this.deep = deep;
  }

  /** Takes the name, and then the fields besides the two that every event has. */
  private static void define(String event) {
    String fields = event.replaceFirst("\\w+", "replica epoch");
    FIELDS.put(event.split(" ", 2)[0], List.of(fields.split(" ", -1)));
  }

  /** The format's name for the line's event, or else the name as it is written. */
  static String of(String written, TraceLine line) {
    if (FIELDS.containsKey(written)) {
      return written;
    }
    String name = respelled(written);
    return name != null && fits(name, line) ? name : written;
  }

  /** The format's name that is spelled so, or null. */
  static @Nullable String respelled(String written) {
    for (String name : FIELDS.keySet()) {
      if (Spelling.same(written, name)) {
        return name;
      }
    }
    return Spelling.same(written, "StartEpoch") ? "epoch" : null;
  }

  /**
   * Whether the line has all of the event's fields, or most. With fields of its own besides, most
   * must be more than the two that any log has, and never suffice for the name of a message.
   */
  private static boolean fits(String name, TraceLine line) {
    List<String> fields = FIELDS.getOrDefault(name, List.of());
    long present = fields.stream().filter(line::has).count();
    long own = ownFields(line, present);
    return present == fields.size()
        || (2 * present > fields.size() && (own == 0 || (present > 2 && !MESSAGES.contains(name))));
  }

  private static long ownFields(TraceLine line, long ofTheEvent) {
    return line.json().size() - ofTheEvent - (line.has("time") ? 2 : 1);
  }

  private static boolean hasAllFields(String name, TraceLine line) {
    return FIELDS.getOrDefault(name, List.of()).stream().allMatch(line::has);
  }

  /** Whether the event is no message, and has too many fields for another to share by chance. */
  private static boolean isUnmistakable(String name) {
    return FIELDS.getOrDefault(name, List.of()).size() > 3 && !MESSAGES.contains(name);
  }

  static boolean hasEventKey(String text) {
    return EVENT_KEY.matcher(text).find();
  }

  /** Whether an event or a near miss is somewhere in this text, if only within a string. */
  static boolean occursIn(String text) {
    if (!REPLICA_KEY.matcher(text).find()) {
      return false;
    }
    return EVENT.matcher(text).results().anyMatch(event -> respelled(event.group(1)) != null)
        || LooseObjects.in(text).anyMatch(new EventNames(false)::isNearMiss);
  }

  /** Whether the text has an unmistakable event whose name is under any key, such as "type". */
  static boolean occursUnderAnyKey(String text) {
    return REPLICA_KEY.matcher(text).find()
        && LooseObjects.in(text).anyMatch(EventNames::isNamedByAnyValue);
  }

  private static boolean isNamedByAnyValue(TraceLine line) {
    return !line.has("event")
        && line.json().properties().stream()
            .map(field -> respelled(field.getValue().asText()))
            .anyMatch(name -> name != null && isUnmistakable(name) && hasAllFields(name, line));
  }

  private boolean isNearMiss(TraceLine line) {
    return (line.has("replica") || line.has("replicas"))
        && line.json().properties().stream()
            .filter(field -> Spelling.near(field.getKey(), "event"))
            .anyMatch(field -> meant(field.getValue().asText(), line) != null);
  }

  /** Whether a line is what is left of an event that has lost its beginning. */
  static boolean isEndOfEvent(String text) {
    return text.endsWith("}") && text.indexOf('{') < 0 && EVENT_END.matcher(text).find();
  }

  /** Whether an object without "event" is one, under another spelling of that key or a slip. */
  static boolean isNamedOtherwise(TraceLine line) {
    if (line.hasName("event") && line.has("replica") && line.has("epoch")) {
      return true;
    }
    return (line.has("replica") || line.has("replicas"))
        && line.json().properties().stream()
            .anyMatch(
                field ->
                    respelled(field.getValue().asText()) != null
                        && Spelling.near(field.getKey(), "event"));
  }

  /** Refuses a line in which a slip would hide an event or a field from the rules. */
  void refuseSlips(TraceLine line) {
    String written = line.event();
    if (FIELDS.containsKey(written)) {
      for (OptionalField field : OPTIONAL.getOrDefault(written, List.of())) {
        refuseSlip(line, field);
      }
      return;
    }
    String name = meant(written, line);
    if (name != null) {
      throw slip(line, "event", written, name);
    }
  }

  /**
   * The event that this name and the line's fields come close to, or null. A part of a name says
   * less than the whole, as in "timer.restart", and a word of it less still, as in "pre_commit". So
   * they ask more of the fields.
   */
  private @Nullable String meant(String written, TraceLine line) {
    for (String name : resembled(written)) {
      if (fits(name, line)) {
        return name;
      }
    }
    for (String name : resembledByParts(PUNCTUATION, written)) {
      int count = FIELDS.getOrDefault(name, List.of()).size();
      if (hasAllFields(name, line) && (count > 2 || ownFields(line, count) == 0)) {
        return name;
      }
    }
    for (String name : resembledByParts(WORD_GAP, written)) {
      int count = FIELDS.getOrDefault(name, List.of()).size();
      if (isUnmistakable(name) && hasAllFields(name, line) && ownFields(line, count) == 0) {
        return name;
      }
    }
    return null;
  }

  private List<String> resembledByParts(Pattern separator, String written) {
    return separator
        .splitAsStream(written)
        .flatMap(part -> resembled(part).stream())
        .distinct()
        .toList();
  }

  private List<String> resembled(String written) {
    if (lookalikes.size() > MAX_REMEMBERED) {
      lookalikes.clear();
    }
    return lookalikes.computeIfAbsent(Spelling.letters(written), this::lookalikes);
  }

  private static void refuseSlip(TraceLine line, OptionalField optional) {
    if (!line.has(optional.name())) {
      for (Map.Entry<String, JsonNode> field : line.json().properties()) {
        if (optional.fits().test(field.getValue())
            && Spelling.near(field.getKey(), optional.name())) {
          throw slip(line, "field", field.getKey(), optional.name());
        }
      }
    }
  }

  private List<String> lookalikes(String letters) {
    String bare = AFFIX.matcher(letters).replaceAll("");
    return FIELDS.keySet().stream()
        .filter(name -> deep || name.equals("config") || OrderingEvent.Kind.named(name) != null)
        .filter(
            name ->
                name.equals(respelled(letters))
                    || Spelling.near(letters, name)
                    || Spelling.near(bare, name)
                    || isInflected(bare, name))
        .toList();
  }

  private static boolean isInflected(String word, String name) {
    String stem = name.endsWith("e") ? name.substring(0, name.length() - 1) : name;
    return word.startsWith(stem) && ENDING.matcher(word.substring(stem.length())).matches();
  }

  private static BadTrace slip(TraceLine line, String what, String written, String name) {
    return new BadTrace(
        line.origin(),
        ("the %s \"%s\" is unknown, but looks like \"%s\", and skipping it could change the"
                + " verdict; write \"%s\", or a name that is less like it")
            .formatted(what, Quote.value(written), name, name));
  }
}
