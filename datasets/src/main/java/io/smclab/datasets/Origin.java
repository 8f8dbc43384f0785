package io.smclab.datasets;

import java.io.IOException;
import java.util.Locale;

/**
 * Where rows come from, for messages.
 *
 * @param name the file as the user knows it
 * @param unit what positions in it are called
 */
record Origin(String name, String unit) {
  private static final int LONGEST_QUOTE = 60;

  static Origin of(DataRequest request) {
    return new Origin(request.isStandardInput() ? "standard input" : request.source(), "line");
  }

  BadDataException mistake(String message) {
    return new BadDataException(name + ": " + message);
  }

  BadDataException mistake(long line, String message) {
    return new BadDataException(at(line) + message);
  }

  BadDataException undecided(String message) {
    return new BadDataException(name + ": " + message, null, true);
  }

  BadDataException undecided(long line, String message) {
    return new BadDataException(at(line) + message, null, true);
  }

  BadDataException unreadable(IOException cause) {
    String why =
        cause instanceof java.io.EOFException ? "the file is cut short" : cause.getMessage();
    return new BadDataException(name + ": " + why, cause);
  }

  private String at(long line) {
    return name + ", " + unit + " " + line + ": ";
  }

  /** A file's text in quotes, short and without control characters. */
  static String quoted(String text) {
    String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return "'" + shown.replaceAll("\\p{Cc}", "?") + "'";
  }

  static String count(long number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }
}
