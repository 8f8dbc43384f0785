package io.smclab.equations.internal.syntax;

/** How large a model may be. Within these, no pass runs out of stack, memory or patience. */
public final class Limits {
  /** The characters of a file. */
  public static final int TEXT = 200_000;

  /** The characters of a name. */
  public static final int NAME = 100;

  /** Brackets, signs and conditions inside one another. */
  public static final int NESTING = 50;

  /** Operations that each take the result of the one before. */
  public static final int DEPTH = 300;

  /** The k of {@code x[t-k]}. */
  public static final int LAG = 1_000;

  /** The K of {@code substeps K}. */
  public static final int SUBSTEPS = 1_000;

  /** Expanded equations; declared elements; the components of the state. Each counts apart. */
  public static final int ELEMENTS = 10_000;

  /** The terms of all equations, with every repetition, sum and substep written out. */
  public static final int TERMS = 500_000;

  /** The components of one joint stationary law. */
  public static final int STATIONARY = 100;

  private Limits() {}
}
