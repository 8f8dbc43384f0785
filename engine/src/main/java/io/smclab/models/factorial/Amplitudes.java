package io.smclab.models.factorial;

import io.smclab.models.internal.PackedCholesky;
import io.smclab.random.RandomStream;
import java.util.Arrays;
import java.util.List;

/** The amplitudes of the active sources, and the conjugate updates that are given them. */
final class Amplitudes {
  private final Mixture mixture;
  private final RandomStream random;
  // For each time, the amplitudes of the sources that are on, in their order.
  private final double[][] active;
  private final double[] signal;

  Amplitudes(Mixture mixture, RandomStream random) {
    this.mixture = mixture;
    this.random = random;
    active = new double[mixture.length() + 1][PatternTable.MOST_SOURCES];
    signal = new double[mixture.channels()];
  }

  void draw(PatternTable table, long[] path) {
    int pattern = PatternTable.SILENCE;
    for (int t = 1; t < path.length; t++) {
      pattern = path[t] == path[t - 1] ? pattern : table.number(path[t]);
      if (mixture.isHeard(t)) {
        table.observe(mixture.row(t));
        table.drawAmplitudes(pattern, random, active[t]);
      }
    }
  }

  /** Each channel's weights are a ridge regression on the amplitudes, all with one precision. */
  void drawWeights(List<Source> sources, long[] path, double weightVar, double obsVar) {
    int count = sources.size();
    double[] precision = new double[PackedCholesky.size(count)];
    double[][] crossed = new double[mixture.channels()][count];
    for (int t = 1; t < path.length; t++) {
      if (mixture.isHeard(t)) {
        accumulate(path[t], active[t], mixture.row(t), precision, crossed);
      }
    }
    for (int m = 0; m < count; m++) {
      precision[PackedCholesky.size(m) + m] += obsVar / weightVar;
    }
    PackedCholesky.factor(precision, 0, count);
    for (int d = 0; d < crossed.length; d++) {
      PackedCholesky.draw(precision, 0, count, Math.sqrt(obsVar), random, crossed[d]);
      for (int m = 0; m < count; m++) {
        sources.get(m).weights[d] = crossed[d][m];
      }
    }
  }

  private static void accumulate(
      long mask, double[] x, double[] y, double[] precision, double[][] crossed) {
    int i = 0;
    for (long rows = mask; rows != 0; rows &= rows - 1, i++) {
      int m = Long.numberOfTrailingZeros(rows);
      long columns = mask;
      for (int j = 0; j <= i; j++, columns &= columns - 1) {
        precision[PackedCholesky.size(m) + Long.numberOfTrailingZeros(columns)] += x[i] * x[j];
      }
      for (int d = 0; d < y.length; d++) {
        crossed[d][m] += x[i] * y[d];
      }
    }
  }

  double residualSquares(List<Source> sources, long[] path) {
    double sum = 0;
    for (int t = 1; t < path.length; t++) {
      if (mixture.isHeard(t)) {
        double[] y = mixture.row(t);
        double[] mean = signal(sources, path, t);
        for (int d = 0; d < y.length; d++) {
          sum += (y[d] - mean[d]) * (y[d] - mean[d]);
        }
      }
    }
    return sum;
  }

  void impute(List<Source> sources, long[] path, double obsVar) {
    for (int t = 1; t < path.length; t++) {
      for (int d = 0; d < signal.length && mixture.isHeard(t); d++) {
        if (mixture.isMissing(t, d)) {
          mixture.row(t)[d] = signal(sources, path, t)[d] + Math.sqrt(obsVar) * random.normal();
        }
      }
    }
  }

  /** The mean of the channels at a time that is heard. The array is reused. */
  double[] signal(List<Source> sources, long[] path, int time) {
    Arrays.fill(signal, 0);
    int i = 0;
    for (long rest = path[time]; rest != 0; rest &= rest - 1, i++) {
      double[] weights = sources.get(Long.numberOfTrailingZeros(rest)).weights;
      for (int d = 0; d < signal.length; d++) {
        signal[d] += active[time][i] * weights[d];
      }
    }
    return signal;
  }
}
