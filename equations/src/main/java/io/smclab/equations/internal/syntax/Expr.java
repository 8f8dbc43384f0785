package io.smclab.equations.internal.syntax;

import java.util.List;

/** An expression as it was written. */
public final class Expr {
  /** What an expression is, and so what its {@link #parts} are. */
  public enum Kind {
    /** A number, with no parts. */
    NUMBER,
    /** A name, with its indices. */
    NAME,
    /** An operator or function, with its operands. */
    CALL,
    /** A sum, with its term. */
    SUM,
    /** A list, with its items. */
    LIST
  }

  /** {@code for name in from..to}. */
  public record Loop(String name, int at, Expr from, Expr to) {}

  public final Kind kind;
  public final int at;
  public final double number;
  public final String name;
  public final Op op;
  public final List<Expr> parts;
  public final List<Loop> loops;
  private final int depth;

  private Expr(
      Kind kind, int at, double number, String name, Op op, List<Expr> parts, List<Loop> loops) {
    this.kind = kind;
    this.at = at;
    this.number = number;
    this.name = name;
    this.op = op;
    this.parts = parts;
    this.loops = loops;
    int deepest = 0;
    for (Expr part : parts) {
      deepest = Math.max(deepest, part.depth);
    }
    for (Loop loop : loops) {
      deepest = Math.max(deepest, Math.max(loop.from.depth, loop.to.depth));
    }
    depth = deepest + 1;
    if (depth > Limits.DEPTH) {
      throw new Mistake(
          at,
          "more than " + Limits.DEPTH + " operations follow one another; write sum(... for ...)");
    }
  }

  static Expr number(int at, double value) {
    return new Expr(Kind.NUMBER, at, value, null, null, List.of(), List.of());
  }

  static Expr name(int at, String name, List<Expr> indices) {
    return new Expr(Kind.NAME, at, 0, name, null, indices, List.of());
  }

  static Expr call(int at, Op op, Expr... operands) {
    return new Expr(Kind.CALL, at, 0, null, op, List.of(operands), List.of());
  }

  static Expr sum(int at, Expr term, List<Loop> loops) {
    return new Expr(Kind.SUM, at, 0, null, null, List.of(term), loops);
  }

  static Expr list(int at, List<Expr> items) {
    return new Expr(Kind.LIST, at, 0, null, null, items, List.of());
  }

  /** Whether it is this name alone, with no index. */
  public boolean isName(String word) {
    return word.equals(name) && parts.isEmpty();
  }

  /** Whether this name stands anywhere in it. */
  public boolean mentions(String word) {
    for (Expr part : parts) {
      if (part.mentions(word)) {
        return true;
      }
    }
    for (Loop loop : loops) {
      if (loop.from.mentions(word) || loop.to.mentions(word)) {
        return true;
      }
    }
    return word.equals(name);
  }

  /** The last index of a name, which of a series is its time. */
  public Expr last() {
    return parts.get(parts.size() - 1);
  }
}
