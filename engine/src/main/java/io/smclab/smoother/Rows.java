package io.smclab.smoother;

import io.smclab.filter.Population;
import io.smclab.numerics.Kernels;
import java.util.Arrays;

/** Arrays with one row for each sum and one column for each particle. */
final class Rows {
  private Rows() {}

  /** Makes room for {@code n} columns. A row that grows loses its contents. */
  static void reserve(double[][] rows, int n) {
    for (int k = 0; k < rows.length; k++) {
      if (rows[k] == null || rows[k].length < n) {
        rows[k] = new double[n + n / 4];
      }
    }
  }

  /** The array if it has room for {@code n}, or else a new one. */
  static int[] reserve(int[] array, int n) {
    return array.length >= n ? array : new int[n + n / 4];
  }

  /** The array if it has room for {@code n}, or else a new one. */
  static double[] reserve(double[] array, int n) {
    return array.length >= n ? array : new double[n + n / 4];
  }

  static void clear(double[][] rows, int n) {
    for (double[] row : rows) {
      Arrays.fill(row, 0, n, 0);
    }
  }

  /** Zeroes the columns of impossible particles, whose values may be infinite. */
  static void clearWeightless(double[][] rows, Population population) {
    if (Kernels.min(population.weights(), population.size()) > 0) {
      return;
    }
    for (double[] row : rows) {
      for (int i = 0; i < population.size(); i++) {
        row[i] = population.weights()[i] > 0 ? row[i] : 0;
      }
    }
  }
}
