package io.smclab.models.hmm;

import java.util.Arrays;
import java.util.Optional;

/**
 * A starting point from the best split of the observations into d intervals. On a line, dynamic
 * programming finds the k-means optimum itself, so a rare state is not missed.
 */
final class Clusters {
  private static final int MOST_POINTS = 400;

  private Clusters() {}

  /** Theta, unless there is no observation. */
  static Optional<double[]> guess(Layout layout, double[] series) {
    double[] sorted = Arrays.stream(series).filter(y -> !Double.isNaN(y)).sorted().toArray();
    if (sorted.length == 0) {
      return Optional.empty();
    }
    int d = layout.states();
    double[] points = new double[Math.max(d, Math.min(MOST_POINTS, sorted.length))];
    Arrays.setAll(points, i -> sorted[(int) ((i + 0.5) * sorted.length / points.length)]);
    double[] theta = new double[layout.size()];
    double variance = split(points, d, theta) / points.length;
    if (!(variance > 0)) {
      double gap = (points[points.length - 1] - points[0]) / d;
      variance = gap > 0 ? gap * gap : 1;
    }
    theta[layout.variance()] = variance;
    countMoves(layout, series, theta);
    return Optional.of(theta).filter(values -> Arrays.stream(values).allMatch(Double::isFinite));
  }

  // Writes the intervals' means, and returns the sum of squares about them.
  private static double split(double[] points, int parts, double[] means) {
    int n = points.length;
    double[] best = new double[n + 1];
    Arrays.fill(best, 1, n + 1, Double.POSITIVE_INFINITY);
    int[][] starts = new int[parts][n + 1];
    for (int part = 0; part < parts; part++) {
      for (int end = n; end >= 0; end--) {
        double mean = 0;
        double squares = 0;
        best[end] = Double.POSITIVE_INFINITY;
        for (int start = end - 1; start >= part; start--) {
          double change = points[start] - mean;
          mean += change / (end - start);
          squares += change * (points[start] - mean);
          if (best[start] + squares < best[end]) {
            best[end] = best[start] + squares;
            starts[part][end] = start;
          }
        }
      }
    }
    for (int part = parts - 1, end = n; part >= 0; end = starts[part--][end]) {
      means[part] = Arrays.stream(points, starts[part][end], end).average().orElse(Double.NaN);
    }
    return best[n];
  }

  // The moves between nearest levels, with one of each added: EM never leaves a zero.
  private static void countMoves(Layout layout, double[] series, double[] theta) {
    int d = layout.states();
    Arrays.fill(theta, layout.transition(0, 0), layout.size(), 1);
    for (int t = 1; t < series.length; t++) {
      if (!Double.isNaN(series[t - 1] + series[t])) {
        theta[layout.transition(nearest(theta, d, series[t - 1]), nearest(theta, d, series[t]))]++;
      }
    }
    for (int from = 0; from < d; from++) {
      int first = layout.transition(from, 0);
      double total = Arrays.stream(theta, first, first + d).sum();
      for (int i = first; i < first + d; i++) {
        theta[i] /= total;
      }
    }
  }

  private static int nearest(double[] levels, int count, double y) {
    int nearest = 0;
    for (int k = 1; k < count; k++) {
      nearest = Math.abs(y - levels[k]) < Math.abs(y - levels[nearest]) ? k : nearest;
    }
    return nearest;
  }
}
