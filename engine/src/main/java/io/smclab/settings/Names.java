package io.smclab.settings;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Suggestions for misspelt names. */
public final class Names {
  private Names() {}

  /** A message that rejects {@code name}, suggests the nearest valid one and lists them all. */
  public static String unknown(String kind, String name, Collection<String> valid) {
    String start = "unknown " + kind + " '" + name + "'";
    return nearest(name, valid)
        .map(near -> start + "; did you mean '" + near + "'? Valid: " + String.join(", ", valid))
        .orElse(start + "; there are none to choose from");
  }

  /** The valid name at the least edit distance, ignoring case. */
  public static Optional<String> nearest(String name, Collection<String> valid) {
    String typed = name.toLowerCase(Locale.ROOT);
    return valid.stream()
        .min(Comparator.comparingInt(v -> score(typed, v.toLowerCase(Locale.ROOT))));
  }

  // A part of a name, such as "exponent", is as good a hint as a single slip of the finger.
  private static int score(String typed, String valid) {
    int distance = editDistance(typed, valid);
    return typed.length() >= 3 && valid.contains(typed) ? Math.min(2, distance) : distance;
  }

  private static int editDistance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, 1 + Math.min(row[j], row[j - 1]));
      }
    }
    return row[b.length()];
  }
}
