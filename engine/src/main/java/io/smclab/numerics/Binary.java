package io.smclab.numerics;

import io.smclab.numerics.internal.Special;

/**
 * Functions of two numbers, which give the same bits for numbers and for arrays of them. Truth is 1
 * and falsehood 0, any number but zero is true, and a NaN gives NaN.
 */
public enum Binary {
  /** x + y. */
  ADD,
  /** x - y. */
  SUBTRACT,
  /** x y. */
  MULTIPLY,
  /** x / y. */
  DIVIDE,
  /** x^y. */
  POWER,
  /** The smaller. */
  MIN,
  /** The larger. */
  MAX,
  /** The remainder of x / y, with the sign of y. */
  MOD,
  /** The angle of the point whose ordinate is the first number and abscissa the second. */
  ATAN2,
  /** Whether x is below y. */
  LESS,
  /** Whether x is at most y. */
  LESS_OR_EQUAL,
  /** Whether the two are equal. */
  EQUAL,
  /** Whether the two differ. */
  NOT_EQUAL,
  /** Whether both are true. */
  AND,
  /** Whether either is true. */
  OR;

  /** The function's value. */
  public double apply(double x, double y) {
    return switch (this) {
      case ADD -> x + y;
      case SUBTRACT -> x - y;
      case MULTIPLY -> x * y;
      case DIVIDE -> x / y;
      case POWER -> Special.power(x, y);
      case MIN -> Math.min(x, y);
      case MAX -> Math.max(x, y);
      case MOD -> mod(x, y);
      case ATAN2 -> StrictMath.atan2(x, y);
      case LESS -> truth(x < y, x, y);
      case LESS_OR_EQUAL -> truth(x <= y, x, y);
      case EQUAL -> truth(x == y, x, y);
      case NOT_EQUAL -> truth(x != y, x, y);
      case AND -> truth(x != 0 && y != 0, x, y);
      case OR -> truth(x != 0 || y != 0, x, y);
    };
  }

  /**
   * Applies the function to the first {@code n} elements. An input of length 1 is a value that all
   * elements share. {@code out} may be an input.
   */
  public void apply(double[] x, double[] y, double[] out, int n) {
    boolean done =
        x.length == 1
            ? y.length > 1 && sharedFirst(x[0], y, out, n)
            : y.length == 1 ? sharedSecond(x, y[0], out, n) : neitherShared(x, y, out, n);
    for (int i = 0; !done && i < n; i++) {
      out[i] = apply(Kernels.at(x, i), Kernels.at(y, i));
    }
  }

  // Adding minus zero changes nothing, not even the sign of a zero.
  private boolean sharedFirst(double x, double[] y, double[] out, int n) {
    switch (this) {
      case ADD -> Kernels.linear(1, y, x, out, n);
      case SUBTRACT -> Kernels.linear(-1, y, x, out, n);
      case MULTIPLY -> Kernels.linear(x, y, -0.0, out, n);
      case DIVIDE -> {
        for (int i = 0; i < n; i++) {
          out[i] = x / y[i];
        }
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  private boolean sharedSecond(double[] x, double y, double[] out, int n) {
    switch (this) {
      case ADD, MULTIPLY -> sharedFirst(y, x, out, n);
      case SUBTRACT -> Kernels.linear(1, x, -y, out, n);
      case DIVIDE -> {
        for (int i = 0; i < n; i++) {
          out[i] = x[i] / y;
        }
      }
      default -> {
        return this == POWER && y == 2 && MULTIPLY.neitherShared(x, x, out, n);
      }
    }
    return true;
  }

  private boolean neitherShared(double[] x, double[] y, double[] out, int n) {
    switch (this) {
      case ADD -> Kernels.linear(1, x, 1, y, -0.0, out, n);
      case SUBTRACT -> Kernels.linear(1, x, -1, y, -0.0, out, n);
      case MULTIPLY -> Kernels.multiply(x, y, out, n);
      case DIVIDE -> Kernels.divide(x, y, out, n);
      default -> {
        return false;
      }
    }
    return true;
  }

  private static double mod(double x, double y) {
    double rest = x % y;
    return rest != 0 && (rest < 0) != (y < 0) ? rest + y : rest + 0.0;
  }

  private static double truth(boolean holds, double x, double y) {
    return Double.isNaN(x) || Double.isNaN(y) ? Double.NaN : holds ? 1 : 0;
  }
}
