package io.smclab.study;

import io.smclab.settings.Names;
import io.smclab.settings.Setting;
import io.smclab.settings.SettingException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * A value of a study, with the place where it was written.
 *
 * @param value a map or a list of nodes, a string, a long, a double, a boolean or null
 * @param spelling a scalar as it was typed, so that the label 1.10 keeps its zero
 * @param place where it was written
 */
record Node(Object value, String spelling, Place place) {
  /**
   * A line of a file, or an option on the command line.
   *
   * @param source the file or the option, for messages
   * @param line from 1, or 0 for an option
   * @param folder what relative paths start from; empty for the working folder
   */
  record Place(String source, int line, String folder) {
    static Place option(String text) {
      return new Place(text, 0, "");
    }

    BadInputException mistake(String message) {
      return new BadInputException(source.isEmpty() ? message : this + ": " + message);
    }

    @Override
    public String toString() {
      return line == 0 ? source : source + ", line " + line;
    }
  }

  static Node ofMap(Map<String, Node> entries, Place place) {
    return new Node(Collections.unmodifiableMap(new LinkedHashMap<>(entries)), "", place);
  }

  static Node ofList(List<Node> items, Place place) {
    return new Node(List.copyOf(items), "", place);
  }

  static Node ofText(String text, Place place) {
    return new Node(text, text, place);
  }

  boolean isMap() {
    return value instanceof Map;
  }

  boolean isList() {
    return value instanceof List;
  }

  boolean isNull() {
    return value == null;
  }

  /** The entries of a map, and none for any other value. */
  @SuppressWarnings("unchecked")
  Map<String, Node> entries() {
    return isMap() ? (Map<String, Node>) value : Map.of();
  }

  /** The items of a list, and none for any other value. */
  @SuppressWarnings("unchecked")
  List<Node> items() {
    return isList() ? (List<Node>) value : List.of();
  }

  Optional<Node> find(String key) {
    return Optional.ofNullable(entries().get(key));
  }

  boolean has(String key) {
    return entries().containsKey(key);
  }

  /** The map under a key, which is empty if the key is absent or has no value. */
  Node section(String key) {
    Node section = find(key).orElse(new Node(null, "", place));
    if (section.isNull()) {
      return ofMap(Map.of(), section.place);
    }
    if (!section.isMap()) {
      throw section.mistake(key + " must be a map of 'name: value' entries; got " + section);
    }
    return section;
  }

  /** A scalar as text. {@code key} names it in the message if it is anything else. */
  String text(String key) {
    if (isMap() || isList() || isNull() || spelling.isBlank()) {
      throw mistake(key + " must be a single name; got " + this);
    }
    return spelling;
  }

  /** The value as a setting's declaration reads it. */
  <T> T as(Setting<T> setting) {
    try {
      return setting.parse(plain());
    } catch (SettingException e) {
      throw mistake(e.getMessage());
    }
  }

  /** The value of a setting in this map, or else its default. */
  <T> Optional<T> read(Setting<T> setting) {
    return find(setting.name()).map(node -> node.as(setting)).or(setting::defaultValue);
  }

  void refuseKeysOtherThan(Collection<String> valid, String kind) {
    entries()
        .forEach(
            (key, node) -> {
              if (!valid.contains(key)) {
                throw node.mistake(Names.unknown(kind, key, valid));
              }
            });
  }

  Node with(String key, Node child) {
    Map<String, Node> entries = new LinkedHashMap<>(entries());
    entries.put(key, child);
    return ofMap(entries, place);
  }

  Node without(Collection<String> keys) {
    Map<String, Node> entries = new LinkedHashMap<>(entries());
    entries.keySet().removeAll(keys);
    return ofMap(entries, place);
  }

  Node at(Place other) {
    return new Node(value, spelling, other);
  }

  /** The same tree with every scalar changed. */
  Node mapScalars(UnaryOperator<Node> change) {
    if (isMap()) {
      Map<String, Node> entries = new LinkedHashMap<>(entries());
      entries.replaceAll((key, child) -> child.mapScalars(change));
      return ofMap(entries, place);
    }
    return isList()
        ? ofList(items().stream().map(item -> item.mapScalars(change)).toList(), place)
        : change.apply(this);
  }

  /** The last node that exists along a path. */
  Node nearest(List<String> path) {
    return path.isEmpty() || !has(path.get(0))
        ? this
        : entries().get(path.get(0)).nearest(path.subList(1, path.size()));
  }

  /** The value in plain, serializable maps and lists. */
  Object plain() {
    if (isList()) {
      List<Object> items = new ArrayList<>();
      items().forEach(item -> items.add(item.plain()));
      return items;
    }
    return isMap() ? plainMap() : value;
  }

  Map<String, Object> plainMap() {
    Map<String, Object> plain = new LinkedHashMap<>();
    entries().forEach((key, child) -> plain.put(key, child.plain()));
    return plain;
  }

  BadInputException mistake(String message) {
    return place.mistake(message);
  }

  @Override
  public String toString() {
    if (isMap()) {
      return entries().entrySet().stream()
          .map(entry -> entry.getKey() + ": " + entry.getValue())
          .collect(Collectors.joining(", ", "{", "}"));
    }
    return isList() ? items().toString() : isNull() || spelling.isBlank() ? "nothing" : spelling;
  }
}
