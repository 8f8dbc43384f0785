package io.smclab.settings;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** A mistake in what the user asked for, found before anything runs. */
public final class SettingException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final String[] path;

  /** A mistake at one key. */
  public SettingException(String key, String message) {
    this(List.of(key), message);
  }

  /** A mistake at a nested key, such as {@code [start, phi]}. */
  public SettingException(List<String> path, String message) {
    super(message);
    this.path = path.toArray(String[]::new);
  }

  /** A name that is none of the valid ones. {@code kind} says what it should have named. */
  public static SettingException unknown(String kind, String name, Collection<String> valid) {
    return new SettingException(name, Names.unknown(kind, name, valid));
  }

  /** The keys that lead to the mistake, outermost first, so that a caller can find its line. */
  public List<String> path() {
    return List.of(path);
  }

  /** The same mistake, seen from one level further out. */
  public SettingException under(String key) {
    return new SettingException(
        Stream.concat(Stream.of(key), Arrays.stream(path)).toList(), getMessage());
  }
}
