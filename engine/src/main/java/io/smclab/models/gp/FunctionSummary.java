package io.smclab.models.gp;

import io.smclab.method.Estimate;
import io.smclab.method.Run;
import io.smclab.ml.empirical.internal.Moments;
import io.smclab.model.Step;
import io.smclab.series.StoredSeries;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/** The posterior mean and standard deviation of f on a grid, and its error where f is known. */
final class FunctionSummary {
  private static final int ERROR_POINTS = 100;
  private static final MathContext GRID_DIGITS = new MathContext(8);

  private final SineBasis basis;
  private final Optional<DoubleUnaryOperator> truth;
  private final String[] labels;
  // The grid, followed by the points at which the error is measured.
  private final double[] points;
  private final double[] values;
  private final Moments moments;

  FunctionSummary(
      SineBasis basis, int gridPoints, StoredSeries series, Optional<DoubleUnaryOperator> truth) {
    this.basis = basis;
    DoubleSummaryStatistics seen =
        Arrays.stream(series.column(0)).filter(Double::isFinite).summaryStatistics();
    this.truth = truth;
    labels = new String[gridPoints];
    points = new double[gridPoints + (truth.isPresent() && seen.getCount() > 0 ? ERROR_POINTS : 0)];
    for (int i = 0; i < gridPoints; i++) {
      BigDecimal x =
          new BigDecimal(basis.halfWidth() * (i / (gridPoints - 1.0) - 0.5), GRID_DIGITS);
      labels[i] = "[" + x.stripTrailingZeros().toPlainString() + "]";
      points[i] = x.doubleValue();
    }
    for (int i = gridPoints; i < points.length; i++) {
      points[i] =
          seen.getMin() + (seen.getMax() - seen.getMin()) * (i - gridPoints + 0.5) / ERROR_POINTS;
    }
    values = new double[points.length];
    moments = new Moments(points.length);
  }

  void add(WeightRegression draw, Step workspace) {
    basis.evaluate(draw.weights(), draw.count(), points, values, points.length, workspace);
    moments.add(values);
  }

  void report(Run run, long step) {
    for (int i = 0; i < labels.length; i++) {
      moments.record(run, step, i, "f" + labels[i]);
      if (truth.isPresent()) {
        run.record(
            step, "true_f" + labels[i], Estimate.PLAIN, truth.get().applyAsDouble(points[i]));
      }
    }
    if (points.length > labels.length) {
      double squares = 0;
      for (int i = labels.length; i < points.length; i++) {
        double error = moments.mean(i) - truth.orElseThrow().applyAsDouble(points[i]);
        squares += error * error;
      }
      run.record(step, "f_error", Estimate.PLAIN, Math.sqrt(squares / ERROR_POINTS));
    }
  }
}
