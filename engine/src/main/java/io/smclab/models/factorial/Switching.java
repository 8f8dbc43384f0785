package io.smclab.models.factorial;

import io.smclab.numerics.Kernels;
import java.util.List;

/** The transition law of on/off patterns, as the product of the sources' chains. */
final class Switching {
  // By source, then by 2 (on before) + (on after).
  private final double[][] logChances;

  Switching(List<Source> sources) {
    logChances =
        sources.stream()
            .map(
                source ->
                    new double[] {
                      StrictMath.log1p(-source.onset),
                      Kernels.log(source.onset),
                      source.logLeave,
                      source.logStay
                    })
            .toArray(double[][]::new);
  }

  /** Which of a source's four transitions leads from one pattern to the next. */
  static int transition(long before, long after, int source) {
    return (int) (2 * (before >>> source & 1) + (after >>> source & 1));
  }

  double logChance(long before, long after) {
    double sum = 0;
    for (int m = 0; m < logChances.length; m++) {
      sum += logChances[m][transition(before, after, m)];
    }
    return sum;
  }
}
