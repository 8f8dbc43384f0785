package io.smclab.study;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Hashes of settings. The form is frozen: every cell's id and every random stream depend on it. */
final class Hashes {
  private static final int BYTES = 8;

  private Hashes() {}

  static String of(Object... parts) {
    StringBuilder form = new StringBuilder();
    append(List.of(parts), form);
    try {
      byte[] digest =
          MessageDigest.getInstance("SHA-256")
              .digest(form.toString().getBytes(StandardCharsets.UTF_8));
      return HexFormat.of().formatHex(digest, 0, BYTES);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  // A real is written by its bits, since Double.toString changed in JDK 19. 2 and 2.0 are one
  // value.
  private static void append(Object value, StringBuilder form) {
    if (value instanceof Map<?, ?> map) {
      SortedMap<String, Object> sorted = new TreeMap<>();
      map.forEach((key, item) -> sorted.put(key.toString(), item));
      form.append('{');
      sorted.forEach(
          (key, item) -> {
            append(key, form);
            append(item, form);
          });
      form.append('}');
    } else if (value instanceof List<?> list) {
      form.append('[');
      list.forEach(item -> append(item, form));
      form.append(']');
    } else if (value instanceof Number number) {
      double real = number.doubleValue();
      if (real == (double) number.longValue()) {
        form.append('i').append(number.longValue()).append(';');
      } else {
        form.append('r').append(Long.toHexString(Double.doubleToLongBits(real))).append(';');
      }
    } else if (value instanceof String text) {
      form.append('s').append(text.length()).append(':').append(text);
    } else if (value instanceof Boolean || value == null) {
      form.append(value).append(';');
    } else {
      throw new IllegalArgumentException(
          "a setting's value must be made of maps, lists, text, numbers and flags; got a "
              + value.getClass().getName());
    }
  }
}
