package io.smclab.equations.internal.syntax;

import io.smclab.equations.internal.syntax.Token.Kind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;

/** Pass 1: cuts the text into tokens, and the tokens into statements. */
final class Lexer {
  private static final String SIGNS = "+-*/^()[],=~<>";
  private static final List<String> PAIRS = List.of("<=", ">=", "==", "!=", "..");

  // What word processors and papers put for the plain signs.
  private static final String TYPOGRAPHIC = "−‐‑‒–—×·⋅∗÷∕∼˜～≤≥≠";
  private static final String[] PLAIN = {
    "-", "-", "-", "-", "-", "-", "*", "*", "*", "*", "/", "/", "~", "~", "~", "<=", ">=", "!="
  };

  private final String text;
  private final List<Token> tokens = new ArrayList<>();
  private int position;

  private Lexer(String text) {
    this.text = text;
  }

  /** The tokens of each line, where a line goes on while a bracket is open. */
  static List<List<Token>> lines(String text) {
    Lexer lexer = new Lexer(text);
    while (lexer.position < text.length()) {
      lexer.next();
    }
    lexer.tokens.add(new Token(Kind.END_OF_LINE, "", text.length(), text.length()));
    return lexer.split();
  }

  // A bracket that never closes joins no lines, so that it hides no mistake after it.
  private List<List<Token>> split() {
    int[] closedAt = new int[tokens.size()];
    Deque<Integer> open = new ArrayDeque<>();
    for (int i = 0; i < tokens.size(); i++) {
      Token token = tokens.get(i);
      if (token.is("(") || token.is("[")) {
        open.push(i);
      } else if ((token.is(")") || token.is("]")) && !open.isEmpty()) {
        closedAt[open.pop()] = i;
      }
    }
    List<List<Token>> lines = new ArrayList<>();
    List<Token> line = new ArrayList<>();
    for (int i = 0, joinedUntil = 0; i < tokens.size(); i++) {
      joinedUntil = Math.max(joinedUntil, closedAt[i]);
      if (tokens.get(i).kind() != Kind.END_OF_LINE) {
        line.add(tokens.get(i));
      } else if (i >= joinedUntil && !line.isEmpty()) {
        lines.add(line);
        line = new ArrayList<>();
      }
    }
    return lines;
  }

  private void next() {
    int start = position;
    int c = text.codePointAt(start);
    position += Character.charCount(c);
    if (Source.endsLine(text.charAt(start))) {
      add(Kind.END_OF_LINE, "", start);
    } else if (c == '#') {
      comment(start);
    } else if (isDigit(start) || (c == '.' && isDigit(position))) {
      number(start);
    } else if (Character.isLetter(c) || c == '_') {
      name(start);
    } else if (!isBlank(c)) {
      sign(start, c);
    }
  }

  private static boolean isBlank(int c) {
    return Character.isWhitespace(c)
        || Character.isSpaceChar(c)
        || c == Source.BYTE_ORDER_MARK
        || c == '\u200B';
  }

  private void comment(int start) {
    int words = position;
    while (text.startsWith("#", words)) {
      words++;
    }
    while (position < text.length() && !Source.endsLine(text.charAt(position))) {
      position++;
    }
    add(Kind.COMMENT, Source.printable(text.substring(words, position)).strip(), start);
  }

  private void number(int start) {
    position = start;
    digits();
    if (text.startsWith(".", position) && !text.startsWith("..", position)) {
      position++;
      digits();
    }
    String spelling = text.substring(start, position);
    if (text.startsWith("e", position) || text.startsWith("E", position)) {
      String sign = position + 1 < text.length() ? plain(text.charAt(position + 1)) : "";
      int exponent = position + (sign.equals("-") || sign.equals("+") ? 2 : 1);
      if (isDigit(exponent)) {
        position = exponent;
        digits();
        spelling += (sign.equals("-") ? "e-" : "e") + text.substring(exponent, position);
      }
    }
    if (Double.isInfinite(Double.parseDouble(spelling))) {
      add(Kind.INVALID, "this number is too large; write one below 1e308", start);
    } else {
      add(Kind.NUMBER, spelling, start);
    }
  }

  private void digits() {
    while (isDigit(position)) {
      position++;
    }
  }

  private boolean isDigit(int at) {
    return at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9';
  }

  private void name(int start) {
    while (position < text.length() && continuesName(text.codePointAt(position))) {
      position = text.offsetByCodePoints(position, 1);
    }
    if (position - start > Limits.NAME) {
      add(Kind.INVALID, "a name has at most " + Limits.NAME + " characters; shorten it", start);
    } else {
      add(Kind.NAME, text.substring(start, position), start);
    }
  }

  private static boolean continuesName(int c) {
    return Character.isLetterOrDigit(c)
        || c == '_'
        || (c >= '₀' && c <= '₉')
        || Character.getType(c) == Character.NON_SPACING_MARK
        || Character.getType(c) == Character.COMBINING_SPACING_MARK;
  }

  private void sign(int start, int c) {
    for (String pair : PAIRS) {
      if (text.startsWith(pair, start)) {
        position = start + 2;
        add(Kind.SIGN, pair, start);
        return;
      }
    }
    if (text.startsWith("**", start) || text.startsWith("//", start)) {
      add(Kind.INVALID, c == '*' ? "write ^ for a power" : "write # to start a comment", start);
    } else if (plain(c).isEmpty()) {
      add(Kind.INVALID, advice(c), start);
    } else {
      add(Kind.SIGN, plain(c), start);
    }
  }

  private static String plain(int c) {
    int typographic = TYPOGRAPHIC.indexOf(c);
    if (typographic >= 0) {
      return PLAIN[typographic];
    }
    return SIGNS.indexOf(c) >= 0 ? Character.toString(c) : "";
  }

  private static String advice(int c) {
    return switch (c) {
      case '&' -> "write 'and' in place of &";
      case '|' -> "write 'or' in place of |, or abs(x) for an absolute value";
      case '!' -> "write 'not' in place of !, or lgamma(n + 1) for the log of a factorial";
      case '%' -> "write mod(a, b) for a remainder";
      case ':' -> "write a range as 1..n";
      case ';' -> "write one statement on each line, with no semicolon";
      case '{', '}' -> "write ( ) to group, and [ ] for an index, as in x[t-1]";
      case '²', '³' -> "write a power with ^, as in x^2";
      case '.' -> "a name has no dots; write an underscore";
      case 0, 0xFFFD -> "this is not UTF-8 text; save the file as UTF-8";
      default ->
          String.format(
              Locale.ROOT, "the character U+%04X has no meaning in a model; remove it", c);
    };
  }

  private void add(Kind kind, String spelling, int start) {
    tokens.add(new Token(kind, spelling, start, position));
  }
}
