package io.smclab.equations.internal.syntax;

/**
 * A model file. The passes know a place in it as an offset into its text.
 *
 * @param text the file as it was given
 * @param fileName what messages call it
 */
public record Source(String text, String fileName) {
  static final char BYTE_ORDER_MARK = '\uFEFF';

  private static final int SHOWN_EACH_SIDE = 100;

  static boolean endsLine(char c) {
    return c == '\n' || c == '\r' || c == '\u0085' || c == '\u2028' || c == '\u2029';
  }

  /** The line of a place, from 1. */
  public int line(int at) {
    int line = 1;
    for (int i = 0; i < at; i++) {
      if (endsLine(text.charAt(i)) && !text.startsWith("\r\n", i)) {
        line++;
      }
    }
    return line;
  }

  /** A message after its file, line and column, and above the line itself with a caret. */
  public String annotate(int at, String message) {
    String before = before(at);
    StringBuilder caret = new StringBuilder();
    for (int i = 0; i < before.length(); i = before.offsetByCodePoints(i, 1)) {
      caret.append(before.charAt(i) == '\t' ? '\t' : ' ');
    }
    return place(at) + ": " + message + "\n    " + before + after(at) + "\n    " + caret + "^";
  }

  /** The file, line and column, and the line itself, all on one line. */
  public String quote(int at) {
    return place(at) + ": in '" + (before(at) + after(at)).strip() + "'";
  }

  private String place(int at) {
    return fileName + ":" + line(at) + ":" + (text.codePointCount(lineStart(at), at) + 1);
  }

  private int lineStart(int at) {
    int start = at;
    while (start > 0 && !endsLine(text.charAt(start - 1))) {
      start--;
    }
    return start == 0 && at > 0 && text.charAt(0) == BYTE_ORDER_MARK ? 1 : start;
  }

  private String before(int at) {
    int start = lineStart(at);
    return at - start > SHOWN_EACH_SIDE
        ? "..." + printable(text.substring(at - SHOWN_EACH_SIDE, at))
        : printable(text.substring(start, at));
  }

  private String after(int at) {
    int end = at;
    while (end < text.length() && !endsLine(text.charAt(end))) {
      if (++end - at > SHOWN_EACH_SIDE) {
        return printable(text.substring(at, end)) + "...";
      }
    }
    return printable(text.substring(at, end));
  }

  /** Text with no character that would steer a terminal. */
  static String printable(String raw) {
    char[] shown = raw.toCharArray();
    for (int i = 0; i < shown.length; i++) {
      if (shown[i] != '\t' && Character.isISOControl(shown[i])) {
        shown[i] = ' ';
      }
    }
    return new String(shown);
  }
}
