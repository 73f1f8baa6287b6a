package ladon.sim.fuzz;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import ladon.core.crypto.Bytes;
import ladon.core.crypto.Digest;
import ladon.core.crypto.Signature;
import ladon.core.crypto.Signers;
import ladon.core.data.Certificate;
import ladon.core.data.Phase;
import ladon.core.data.Request;
import ladon.core.data.Slot;
import ladon.core.data.StableCheckpoint;
import ladon.core.message.Message;
import org.jspecify.annotations.Nullable;

/** A change to one field, made alike to every message that a tactic handles. */
record Edit(Shapes.Field field, Edit.Way way, long amount) {
  private static final long[] STEPS = {-2, -1, 1, 1, 2, 3, 8, 9, 64, 4096};
  private static final long[] VALUES = {
    -1, 0, 0, 1, 2, 3, 1 << 30, Integer.MAX_VALUE, Integer.MIN_VALUE, Long.MAX_VALUE, Long.MIN_VALUE
  };
  private static final int[] COPIES = {2, 3, 40};

  /** What can be done to a field. Each type has some of these. */
  enum Way {
    /** It takes the value that it had in another real message. */
    BORROWED,
    ADDED_TO,
    SET_TO,
    EMPTIED,
    SHORTENED,
    REVERSED,
    REPEATED,
    /** A digest, a signature or a payload that means nothing, or every replica as a signer. */
    MADE_UP,
    /** The faulty parties sign it themselves, and name only themselves. */
    SIGNED_BY_THE_FAULTY
  }

  static Edit draw(Class<?> message, Random random) {
    Shapes.Field field = Draws.oneOf(Shapes.fieldsOf(message), random);
    Way way = Draws.oneOf(waysFor(field), random);
    long amount =
        switch (way) {
          case ADDED_TO -> STEPS[random.nextInt(STEPS.length)];
          case SET_TO ->
              isNumber(field.type())
                  ? VALUES[random.nextInt(VALUES.length)]
                  : random.nextInt(field.type() == boolean.class ? 2 : Phase.values().length);
          case REPEATED -> COPIES[random.nextInt(COPIES.length)];
          default -> 0;
        };
    return new Edit(field, way, field.type() == int.class ? (int) amount : amount);
  }

  /** The edits that make a message of this type be about the slot. */
  static List<Edit> aimingAt(Slot slot, Class<?> message) {
    List<Edit> edits = new ArrayList<>();
    for (Shapes.Field field : Shapes.fieldsOf(message)) {
      switch (field.path().get(field.path().size() - 1)) {
        case "epoch" -> edits.add(new Edit(field, Way.SET_TO, slot.epoch()));
        case "instance" -> edits.add(new Edit(field, Way.SET_TO, slot.instance()));
        case "view" -> edits.add(new Edit(field, Way.SET_TO, slot.view()));
        case "round", "height" -> edits.add(new Edit(field, Way.SET_TO, slot.round()));
        default -> {
          // It names no part of a slot.
        }
      }
    }
    return edits;
  }

  private static boolean isNumber(Class<?> type) {
    return type == int.class || type == long.class;
  }

  private static List<Way> waysFor(Shapes.Field field) {
    Class<?> type = field.type();
    List<Way> ways = new ArrayList<>(List.of(Way.BORROWED));
    if (isNumber(type)) {
      ways.addAll(List.of(Way.ADDED_TO, Way.ADDED_TO, Way.SET_TO));
    } else if (type == boolean.class || type == Phase.class) {
      ways.addAll(List.of(Way.SET_TO, Way.SET_TO));
    } else if (type == List.class) {
      ways.addAll(List.of(Way.EMPTIED, Way.SHORTENED, Way.REVERSED, Way.REPEATED));
    } else if (type == Digest.class || type == Signers.class || type == Bytes.class) {
      ways.addAll(List.of(Way.EMPTIED, Way.MADE_UP));
    } else if (type == Signature.class) {
      ways.add(Way.MADE_UP);
    } else if (type == Certificate.class
        || type == StableCheckpoint.class
        || type == Request.class) {
      ways.add(Way.SIGNED_BY_THE_FAULTY);
    }
    if (field.nullable()) {
      ways.add(Way.EMPTIED);
    }
    return ways;
  }

  /** Changes the message. {@code other} is a real one of the same type, to borrow from. */
  Message applyTo(Message message, Message other, FaultyKeys keys) {
    Object borrowed = way == Way.BORROWED ? Shapes.find(other, field.path()) : null;
    return (Message)
        Objects.requireNonNull(
            Shapes.replace(
                message,
                field.path(),
                old -> borrowed != null ? borrowed : old == null ? null : changed(old, keys),
                keys.hasher()));
  }

  private @Nullable Object changed(Object old, FaultyKeys keys) {
    return switch (way) {
      case BORROWED -> old;
      case ADDED_TO -> number(((Number) old).longValue() + amount);
      case SET_TO ->
          old instanceof Boolean
              ? Boolean.valueOf(amount == 1)
              : old instanceof Phase ? List.of(Phase.values()).get((int) amount) : number(amount);
      case EMPTIED -> emptied(old);
      case SHORTENED -> ((List<?>) old).stream().skip(1).toList();
      case REVERSED -> reversed((List<?>) old);
      case REPEATED ->
          Collections.nCopies((int) amount, (List<?>) old).stream()
              .flatMap(List::stream)
              .limit(FaultyKeys.LONGEST_LIST)
              .toList();
      case MADE_UP -> keys.madeUp(field.type());
      case SIGNED_BY_THE_FAULTY -> keys.signAlone(old);
    };
  }

  private Object number(long value) {
    return field.type() == int.class ? (Object) (int) value : (Object) value;
  }

  private static @Nullable Object emptied(Object old) {
    if (old instanceof List) {
      return List.of();
    } else if (old instanceof Digest) {
      return Digest.NIL;
    } else if (old instanceof Signers) {
      return Signers.NONE;
    }
    return old instanceof Bytes ? Bytes.EMPTY : null;
  }

  private static List<?> reversed(List<?> list) {
    List<?> copy = new ArrayList<>(list);
    Collections.reverse(copy);
    return copy;
  }

  @Override
  public String toString() {
    return field
        + switch (way) {
          case ADDED_TO -> " %+d".formatted(amount);
          case SET_TO ->
              " = "
                  + (field.type() == boolean.class
                      ? amount == 1
                      : field.type() == Phase.class
                          ? List.of(Phase.values()).get((int) amount)
                          : amount);
          case REPEATED -> " " + amount + " times over";
          default -> " " + way.name().toLowerCase(Locale.ROOT).replace('_', ' ');
        };
  }
}
