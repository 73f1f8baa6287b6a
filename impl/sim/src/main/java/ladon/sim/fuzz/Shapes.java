package ladon.sim.fuzz;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import ladon.core.crypto.Digest;
import ladon.core.crypto.Hasher;
import ladon.core.data.Batch;
import ladon.core.data.Request;
import ladon.core.message.Message;
import org.jspecify.annotations.Nullable;

/**
 * The types of message and the fields in them, read from the core's records. A new message or field
 * is thus attacked without a word here.
 */
final class Shapes {
  /** The step of a path that stands for every element of a list. */
  static final String EACH = "*";

  /** A place in a message, at any depth. */
  record Field(List<String> path, Class<?> type, boolean nullable) {
    @Override
    public String toString() {
      return String.join(".", path);
    }
  }

  static final List<Class<?>> MESSAGES =
      recordsUnder(Message.class)
          .distinct()
          .sorted(Comparator.comparing(Class::getSimpleName))
          .toList();

  private static final Map<Class<?>, List<Field>> FIELDS = new ConcurrentHashMap<>();
  private static final Map<Class<?>, List<RecordComponent>> COMPONENTS = new ConcurrentHashMap<>();

  private Shapes() {}

  static List<Field> fieldsOf(Class<?> message) {
    return FIELDS.computeIfAbsent(
        message,
        key -> {
          List<Field> fields = new ArrayList<>();
          walk(message, List.of(), false, fields);
          return List.copyOf(fields.subList(1, fields.size()));
        });
  }

  /** A copy of the value with what is at the path replaced. Absent parts stay absent. */
  static @Nullable Object replace(
      @Nullable Object value, List<String> path, Change change, Hasher hasher) {
    if (path.isEmpty()) {
      return change.apply(value);
    }
    List<String> rest = path.subList(1, path.size());
    if (value instanceof List<?> list) {
      return list.stream().map(element -> replace(element, rest, change, hasher)).toList();
    } else if (value instanceof Batch batch) {
      List<?> requests = (List<?>) replace(batch.requests(), rest, change, hasher);
      return Batch.of(
          Objects.requireNonNull(requests).stream().map(Request.class::cast).toList(), hasher);
    } else if (value == null) {
      return null;
    }
    List<RecordComponent> components = componentsOf(value.getClass());
    @Nullable Object[] parts = new Object[components.size()];
    for (int at = 0; at < parts.length; at++) {
      Object part = read(value, components.get(at));
      parts[at] =
          components.get(at).getName().equals(path.get(0))
              ? replace(part, rest, change, hasher)
              : part;
    }
    try {
      return value
          .getClass()
          .getConstructor(
              components.stream().map(RecordComponent::getType).toArray(Class<?>[]::new))
          .newInstance(parts);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot rebuild " + value.getClass(), e);
    }
  }

  /** What is at the path, taking a list's last element; null if nothing is. */
  static @Nullable Object find(@Nullable Object value, List<String> path) {
    Object at = value;
    for (String step : path) {
      if (at instanceof List<?> list) {
        at = list.isEmpty() ? null : list.get(list.size() - 1);
      } else if (at instanceof Batch batch) {
        at = batch.requests();
      } else if (at != null) {
        at =
            read(
                at,
                componentsOf(at.getClass()).stream()
                    .filter(each -> each.getName().equals(step))
                    .findFirst()
                    .orElseThrow());
      }
    }
    return at;
  }

  /** Gives a field its new value. */
  @FunctionalInterface
  interface Change {
    @Nullable Object apply(@Nullable Object old);
  }

  private static Stream<Class<?>> recordsUnder(Class<?> type) {
    return type.isRecord()
        ? Stream.of(type)
        : Stream.of(type.getPermittedSubclasses()).flatMap(Shapes::recordsUnder);
  }

  private static void walk(Type type, List<String> path, boolean nullable, List<Field> fields) {
    if (type instanceof ParameterizedType list) {
      fields.add(new Field(path, List.class, false));
      walk(list.getActualTypeArguments()[0], below(path, EACH), false, fields);
      return;
    }
    Class<?> plain = (Class<?>) type;
    fields.add(new Field(path, plain, nullable));
    if (plain == Batch.class) {
      fields.add(new Field(below(path, "requests"), List.class, false));
      walk(Request.class, below(below(path, "requests"), EACH), false, fields);
    } else if (plain.isRecord() && plain != Digest.class) {
      for (RecordComponent component : componentsOf(plain)) {
        walk(
            component.getGenericType(),
            below(path, component.getName()),
            component.getAnnotatedType().isAnnotationPresent(Nullable.class),
            fields);
      }
    }
  }

  private static List<String> below(List<String> path, String step) {
    return Stream.concat(path.stream(), Stream.of(step)).toList();
  }

  private static List<RecordComponent> componentsOf(Class<?> type) {
    return COMPONENTS.computeIfAbsent(type, key -> List.of(type.getRecordComponents()));
  }

  private static @Nullable Object read(Object value, RecordComponent component) {
    try {
      return component.getAccessor().invoke(value);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot read " + component, e);
    }
  }
}
