package io.smclab.models.internal;

import io.smclab.model.NumericalFailure;
import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;

/**
 * Cholesky factors of small matrices, in place and with no allocation, for samplers that need
 * thousands in a sweep. A lower triangle is stored row after row, from an offset in an array, and a
 * factor holds the reciprocals of its diagonal.
 */
public final class PackedCholesky {
  private PackedCholesky() {}

  /** The number of elements in a triangle of n rows, which is also where row n begins. */
  public static int size(int n) {
    return n * (n + 1) / 2;
  }

  /**
   * Replaces a positive definite matrix by its factor L, and returns the matrix's log-determinant.
   *
   * @throws NumericalFailure if rounding leaves the matrix indefinite
   */
  public static double factor(double[] a, int from, int n) {
    double logDeterminant = 0;
    double product = 1;
    for (int i = 0, row = from; i < n; row += ++i) {
      for (int j = 0, above = from; j <= i; above += ++j) {
        double rest = a[row + j];
        for (int k = 0; k < j; k++) {
          rest -= a[row + k] * a[above + k];
        }
        a[row + j] = j < i ? rest * a[above + j] : rest;
      }
      double pivot = a[row + i];
      if (!(pivot > 0 && pivot < 1e200)) {
        throw new NumericalFailure(
            "a posterior precision matrix is singular to working precision: the prior or the noise is far from the scale of the data");
      }
      a[row + i] = 1 / Math.sqrt(pivot);
      product *= pivot;
      if (product > 1e100 || product < 1e-100) {
        logDeterminant += Kernels.log(product);
        product = 1;
      }
    }
    return logDeterminant + Kernels.log(product);
  }

  /** Replaces x by L^-1 x, and returns the squared length of the result. */
  public static double solveLower(double[] factor, int from, int n, double[] x) {
    double squares = 0;
    for (int i = 0, row = from; i < n; row += ++i) {
      double rest = x[i];
      for (int k = 0; k < i; k++) {
        rest -= factor[row + k] * x[k];
      }
      x[i] = rest * factor[row + i];
      squares += x[i] * x[i];
    }
    return squares;
  }

  /** Replaces x by the transpose of L^-1, times x. */
  public static void solveUpper(double[] factor, int from, int n, double[] x) {
    for (int i = n - 1; i >= 0; i--) {
      int row = from + size(i);
      double solved = x[i] * factor[row + i];
      x[i] = solved;
      for (int k = 0; k < i; k++) {
        x[k] -= factor[row + k] * solved;
      }
    }
  }

  /** With P the factored matrix, replaces x by a draw from N(P^-1 x, sd^2 P^-1). */
  public static void draw(
      double[] factor, int from, int n, double sd, RandomStream random, double[] x) {
    solveLower(factor, from, n, x);
    for (int i = 0; i < n; i++) {
      x[i] += sd * random.normal();
    }
    solveUpper(factor, from, n, x);
  }
}
