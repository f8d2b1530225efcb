package dev.wearline.migration;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An object or array from a stream of Java serialization, without its class. */
final class JavaObject {
  final String className;
  final Map<String, @Nullable Object> fields = new HashMap<>();

  /** An array's items, or the objects that the class's own writeObject added after its fields. */
  final List<@Nullable Object> items = new ArrayList<>();

  JavaObject(String className) {
    this.className = className;
  }

  /** Follows fields that hold objects. */
  JavaObject at(String... path) throws IOException {
    JavaObject object = this;
    for (String field : path) {
      object = object.get(field, JavaObject.class);
    }
    return object;
  }

  <T> T get(String field, Class<T> type) throws IOException {
    Object value = fields.get(field);
    if (!type.isInstance(value)) {
      throw new IOException("a " + className + " in it has no " + field);
    }
    return type.cast(value);
  }

  /** The items of one type. */
  <T> List<T> itemsOf(Class<T> type) {
    return items.stream().filter(type::isInstance).map(type::cast).toList();
  }

  /** The objects of a class that can be reached from this one, by its name without the package. */
  List<JavaObject> reachable(String simpleName) {
    Set<JavaObject> seen = new LinkedHashSet<>(List.of(this));
    for (Deque<JavaObject> waiting = new ArrayDeque<>(seen); !waiting.isEmpty(); ) {
      JavaObject next = waiting.remove();
      Stream.concat(next.fields.values().stream(), next.items.stream())
          .filter(JavaObject.class::isInstance)
          .map(JavaObject.class::cast)
          .filter(seen::add)
          .forEach(waiting::add);
    }
    return seen.stream().filter(object -> object.className.endsWith("." + simpleName)).toList();
  }
}
