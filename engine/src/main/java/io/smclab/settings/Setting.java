package io.smclab.settings;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The one declaration of a setting. Validation, {@code smclab list}, the columns of the result
 * tables and the reference page all come from it.
 *
 * <p>A result folder keeps the defaults that it was made with, so a default that changes must name
 * its predecessor with {@link #formerly}.
 *
 * @param <T> the type of its values
 */
public final class Setting<T> {
  /** What a value is, and so the type of its column. */
  public enum Type {
    /** A {@link Long}. */
    INTEGER,
    /** A {@link Double}. */
    REAL,
    /** A {@link Boolean}. */
    FLAG,
    /** A {@link String}. */
    TEXT,
    /** Nested lists and maps of the others. */
    TREE
  }

  private final String name;
  private final Type type;
  private final String allowed;
  private final String help;
  private final Function<Object, T> parser;
  private final Optional<T> fallback;
  private final Optional<T> former;

  private Setting(
      String name,
      Type type,
      String allowed,
      String help,
      Function<Object, T> parser,
      Optional<T> fallback) {
    this(name, type, allowed, help, parser, fallback, Optional.empty());
  }

  private Setting(
      String name,
      Type type,
      String allowed,
      String help,
      Function<Object, T> parser,
      Optional<T> fallback,
      Optional<T> former) {
    // Any alphabet and case, because the constants of a model file are settings.
    if (!name.matches("[\\p{L}_][\\p{L}\\p{M}\\p{N}_]*")) {
      throw new IllegalArgumentException(
          "a setting's name has only letters, digits and underscores, unlike '" + name + "'");
    }
    this.name = name;
    this.type = type;
    this.allowed = allowed;
    this.help = help;
    this.parser = parser;
    this.fallback = fallback;
    this.former = former;
  }

  /** A whole number in a range. {@code 1e4} counts as one. */
  public static Setting<Long> integer(String name, Range range, String help) {
    String allowed = "a whole number, " + range;
    return new Setting<>(
        name,
        Type.INTEGER,
        allowed,
        help,
        raw -> {
          if (raw instanceof Number n
              && range.contains(n.doubleValue())
              && n.doubleValue() == (double) n.longValue()) {
            return n.longValue();
          }
          throw rejected(name, allowed, raw);
        },
        Optional.empty());
  }

  /** A number in a range. */
  public static Setting<Double> real(String name, Range range, String help) {
    String allowed = "a number, " + range;
    return new Setting<>(
        name,
        Type.REAL,
        allowed,
        help,
        raw -> {
          if (raw instanceof Number n && range.contains(n.doubleValue())) {
            return n.doubleValue() + 0.0; // -0.0 and 0.0 are one value
          }
          throw rejected(name, allowed, raw);
        },
        Optional.empty());
  }

  /** True or false. */
  public static Setting<Boolean> flag(String name, String help) {
    return new Setting<>(
        name,
        Type.FLAG,
        "true or false",
        help,
        raw -> {
          if (raw instanceof Boolean value) {
            return value;
          }
          throw rejected(name, "true or false", raw);
        },
        Optional.empty());
  }

  /** One of a few words. */
  public static Setting<String> choice(String name, List<String> choices, String help) {
    List<String> words = List.copyOf(choices);
    return new Setting<>(
        name,
        Type.TEXT,
        "one of " + String.join(", ", words),
        help,
        raw -> {
          if (raw instanceof String word && words.contains(word)) {
            return word;
          }
          throw new SettingException(name, Names.unknown(name, String.valueOf(raw), words));
        },
        Optional.empty());
  }

  /**
   * Nested lists and maps. {@code normalizer} throws a {@link SettingException}, with a path
   * relative to this setting, or returns the value in one canonical spelling: sorted maps, lists,
   * strings, booleans, longs and doubles.
   */
  public static Setting<Object> tree(
      String name, String allowed, Function<Object, Object> normalizer, String help) {
    return new Setting<>(
        name,
        Type.TREE,
        allowed,
        help,
        raw -> {
          try {
            return normalizer.apply(raw);
          } catch (SettingException e) {
            throw e.under(name);
          }
        },
        Optional.empty());
  }

  /** The same setting with a default. Without one, the help should say what leaving it out does. */
  public Setting<T> orElse(T value) {
    return new Setting<>(
        name, type, allowed, help, parser, Optional.of(parser.apply(value)), former);
  }

  /**
   * The same setting, with the default that it had when first released, or with the value that does
   * what was done before it existed. Folders from that time go on using it. It never changes.
   */
  public Setting<T> formerly(T value) {
    return new Setting<>(
        name, type, allowed, help, parser, fallback, Optional.of(parser.apply(value)));
  }

  /** The key in a study file. */
  public String name() {
    return name;
  }

  /** The type of its values. */
  public Type type() {
    return type;
  }

  /** The allowed values, in words. */
  public String allowed() {
    return allowed;
  }

  /** What it does. */
  public String help() {
    return help;
  }

  /** The value it takes when left out. */
  public Optional<T> defaultValue() {
    return fallback;
  }

  /** What it defaults to in a folder that has no record of it: see {@link #formerly}. */
  public Optional<T> firstDefault() {
    return former.or(() -> fallback);
  }

  /** Checks and converts a value as a YAML parser gives it. */
  public T parse(Object raw) {
    return parser.apply(raw);
  }

  private static SettingException rejected(String name, String allowed, Object raw) {
    return new SettingException(
        name,
        name
            + " must be "
            + allowed
            + "; got "
            + (raw instanceof String ? "the text '" + raw + "'" : raw));
  }
}
