package io.smclab.study;

import io.smclab.settings.Names;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A dotted path into a study, such as {@code data.length}, {@code methods.LABEL.start.phi} or
 * {@code sweep.parameters.phi}. A label and an axis are each one key, even if they hold dots.
 */
record KeyPath(List<String> keys) {
  static final String EVERY_METHOD = "*";

  /** Splits a path. {@code blamed} is what a mistake in it is reported against. */
  static KeyPath parse(String path, Node study, Node blamed) {
    List<String> keys = new ArrayList<>();
    String rest = path;
    if (rest.startsWith(Keys.METHODS + ".")) {
      rest = rest.substring(Keys.METHODS.length() + 1);
      String label = labelAtStart(rest, study, blamed);
      keys.addAll(List.of(Keys.METHODS, label));
      if (rest.equals(label)) {
        return new KeyPath(keys);
      }
      rest = rest.substring(label.length() + 1);
    }
    keys.addAll(List.of(rest.split("\\.", rest.startsWith(Keys.SWEEP + ".") ? 2 : -1)));
    if (keys.contains("") || keys.size() > Limits.NESTING) {
      throw blamed.mistake("'" + path + "' is not a path such as data.length");
    }
    return new KeyPath(keys);
  }

  private static String labelAtStart(String path, Node study, Node blamed) {
    List<String> labels = entries(study).stream().map(KeyPath::labelOf).toList();
    return Stream.concat(labels.stream(), Stream.of(EVERY_METHOD))
        .filter(label -> path.equals(label) || path.startsWith(label + "."))
        .max(Comparator.comparingInt(String::length))
        .orElseThrow(
            () -> blamed.mistake(Names.unknown("label", path.split("\\.", -1)[0], labels)));
  }

  /** The entries under {@code methods}, each a map. A bare name stands for {@code method: NAME}. */
  static List<Node> entries(Node study) {
    Node methods = study.find(Keys.METHODS).orElse(study);
    if (!study.has(Keys.METHODS) || methods.items().isEmpty()) {
      throw methods.mistake(
          "a study needs 'methods', a list in which each entry starts with a dash, as in '- method: boem'");
    }
    return methods.items().stream()
        .map(item -> item.isMap() ? item : Node.ofMap(Map.of(Keys.METHOD, item), item.place()))
        .toList();
  }

  static String labelOf(Node entry) {
    if (!entry.has(Keys.METHOD)) {
      throw entry.mistake(
          "this entry of 'methods' needs the key 'method', as in '- method: boem'; it has "
              + String.join(", ", entry.entries().keySet()));
    }
    String key = entry.has(Keys.LABEL) ? Keys.LABEL : Keys.METHOD;
    return entry.entries().get(key).text(key);
  }

  boolean isInMethod() {
    return keys.size() > 1 && keys.get(0).equals(Keys.METHODS);
  }

  boolean reaches(String label) {
    return isInMethod() && (keys.get(1).equals(label) || keys.get(1).equals(EVERY_METHOD));
  }

  /** The keys below the method's entry, or all of them if the path leads to none. */
  List<String> inner() {
    return isInMethod() ? keys.subList(2, keys.size()) : keys;
  }

  /** A map with the value at a path replaced, or removed if the new one is null. */
  static Node put(Node map, List<String> keys, Node value) {
    String key = keys.get(0);
    if (keys.size() == 1) {
      return value.isNull() ? map.without(List.of(key)) : map.with(key, value);
    }
    Node child = map.find(key).filter(Node::isMap).orElse(Node.ofMap(Map.of(), value.place()));
    return value.isNull() && !map.has(key)
        ? map
        : map.with(key, put(child, keys.subList(1, keys.size()), value));
  }

  /**
   * The leaves of nested maps by dotted path. A map is a leaf if empty, or if {@code whole} says.
   */
  static Map<String, Node> flattened(Node map, Predicate<String> whole) {
    Map<String, Node> leaves = new LinkedHashMap<>();
    flatten("", map, whole, leaves);
    return leaves;
  }

  private static void flatten(
      String prefix, Node map, Predicate<String> whole, Map<String, Node> leaves) {
    map.entries()
        .forEach(
            (key, child) -> {
              String path = prefix + key;
              if (!child.entries().isEmpty() && !whole.test(path)) {
                flatten(path + ".", child, whole, leaves);
              } else if (leaves.put(path, child) != null) {
                throw child.mistake("the key '" + path + "' is repeated");
              }
            });
  }
}
