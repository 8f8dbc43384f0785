package io.smclab.bayes;

import io.smclab.method.Run;
import io.smclab.numerics.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Warns of a posterior sd that rests on a few draws far out in a tail. */
final class LongTails {
  private static final double TOLERABLE_ERROR = 0.2;

  private LongTails() {}

  /**
   * Judges each sd by its relative Monte Carlo error. Draws of zero weight may hold anything.
   *
   * @param effectiveSize how many independent values a function of the draws is worth
   * @param effort the setting that gives more draws
   */
  static void warn(
      Run run,
      double[][] thetas,
      double[] weights,
      ToDoubleFunction<double[]> effectiveSize,
      String effort) {
    List<String> names = new ArrayList<>();
    double total = Kernels.sum(weights, weights.length);
    double[] squares = new double[weights.length];
    for (int element : run.task().free().indices()) {
      Arrays.setAll(squares, i -> weights[i] > 0 ? thetas[i][element] : 0);
      double mean = Kernels.dot(weights, squares, squares.length) / total;
      Kernels.quadratic(squares, mean, 1, 0, squares, squares.length);
      Moments moments = new Moments();
      for (int i = 0; i < squares.length; i++) {
        if (weights[i] > 0) {
          moments.add(weights[i], squares[i], 0);
        }
      }
      double varianceError = moments.sd() / Math.sqrt(effectiveSize.applyAsDouble(squares));
      if (varianceError > 2 * TOLERABLE_ERROR * moments.mean()) {
        names.add(run.task().free().space().elementName(element));
      }
    }
    if (!names.isEmpty()) {
      run.warn(
          "the posterior sd of "
              + String.join(", ", names)
              + " rests on a few draws in a long tail, and is unreliable: read the quantiles, raise "
              + effort
              + ", or give a prior with a shorter tail");
    }
  }
}
