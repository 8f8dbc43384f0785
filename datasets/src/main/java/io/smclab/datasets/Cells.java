package io.smclab.datasets;

import java.text.Normalizer;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells what a cell holds. */
final class Cells {
  /** What a cell holds. */
  enum Kind {
    EMPTY,
    MISSING,
    NUMBER,
    /** What a failed calculation leaves in place of a number. */
    FAULT,
    DATE,
    TIME_OF_DAY,
    TEXT;

    boolean isAbsent() {
      return this == EMPTY || this == MISSING;
    }
  }

  private static final Set<String> MISSING_WORDS =
      Set.of("na", "nan", "-nan", "n/a", "null", ".", "#n/a", "<na>", "none", "nat", "\\n");
  private static final Pattern FAULT =
      Pattern.compile("[+-]?(inf|infinity|∞)|#[a-z/0]+[!?]|#+", Pattern.CASE_INSENSITIVE);

  private final Set<String> marks = new HashSet<>();
  private final Set<Double> numericMarks = new HashSet<>();

  Cells(DataRequest request) {
    for (String mark : request.texts(DataKeys.MISSING)) {
      marks.add(trim(mark).toLowerCase(Locale.ROOT));
      double value = Notation.PLAIN.parse(trim(mark));
      if (!Double.isNaN(value)) {
        numericMarks.add(value + 0.0);
      }
    }
  }

  Kind kind(String cell) {
    if (cell.isEmpty()) {
      return Kind.EMPTY;
    }
    if (isMissing(cell)) {
      return Kind.MISSING;
    }
    if (Dates.isIsoDay(cell)) {
      return Kind.DATE;
    }
    if (Notation.isNumber(cell)) {
      return Kind.NUMBER;
    }
    if (Dates.looksLikeDate(cell)) {
      return Kind.DATE;
    }
    if (Dates.isTimeOfDay(cell)) {
      return Kind.TIME_OF_DAY;
    }
    return FAULT.matcher(cell).matches() ? Kind.FAULT : Kind.TEXT;
  }

  boolean isMissing(String cell) {
    if (marks.isEmpty() && cell.length() > 4) {
      return false;
    }
    String word = cell.toLowerCase(Locale.ROOT);
    return word.isEmpty() || MISSING_WORDS.contains(word) || marks.contains(word);
  }

  /** Whether a number is a mark such as -999, however it is spelt. */
  boolean isMissing(double value) {
    return !numericMarks.isEmpty() && numericMarks.contains(value + 0.0);
  }

  /** Strips spaces of every kind, control characters and invisible marks. */
  static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isPadding(text.charAt(start))) {
      start++;
    }
    while (end > start && isPadding(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean isPadding(char c) {
    return c <= ' '
        || (c > 127 && (Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT));
  }

  static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 127) {
        return false;
      }
    }
    return true;
  }

  /** A name without the differences that people overlook: case, spaces and underscores. */
  static String folded(String name) {
    String composed = isAscii(name) ? name : Normalizer.normalize(name, Normalizer.Form.NFKC);
    return trim(composed).toLowerCase(Locale.ROOT).replaceAll("[\\s_]+", " ");
  }
}
