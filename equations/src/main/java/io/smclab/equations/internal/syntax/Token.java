package io.smclab.equations.internal.syntax;

/**
 * A word, number or sign.
 *
 * @param text its plain spelling; a comment's words; or, of an invalid token, what is wrong
 * @param at the offset of its first character
 * @param end the offset after its last
 */
record Token(Kind kind, String text, int at, int end) {
  enum Kind {
    NAME,
    NUMBER,
    SIGN,
    COMMENT,
    INVALID,
    END_OF_LINE
  }

  /** Whether it is this sign or word. */
  boolean is(String spelling) {
    return (kind == Kind.SIGN || kind == Kind.NAME) && text.equals(spelling);
  }
}
