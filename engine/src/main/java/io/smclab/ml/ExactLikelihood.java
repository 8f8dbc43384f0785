package io.smclab.ml;

import io.smclab.filter.ExactInference;
import io.smclab.filter.Filter;
import io.smclab.filter.Filters;
import io.smclab.filter.Weights;
import io.smclab.method.Run;
import io.smclab.model.FreeParameters;
import io.smclab.model.NumericalFailure;
import io.smclab.model.Step;
import io.smclab.numerics.Kernels;
import io.smclab.series.StoredSeries;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.linear.RealMatrix;

/** The exact log-likelihood of one series, as a function of theta. */
final class ExactLikelihood implements ToDoubleFunction<double[]> {
  // On the log or logit scale, an error this large leaves a factor of 20,000 open.
  private static final double UNINFORMED = 5;

  private final Run run;
  private final StoredSeries series;
  private final Filter filter;
  private final Step step;

  ExactLikelihood(Run run, StoredSeries series) {
    this.run = run;
    this.series = series;
    filter = ((ExactInference) run.task().model()).exactFilter();
    step = new Step(run.task().model(), run.random());
  }

  /** Minus infinity where the filter fails, so that a search turns back. */
  @Override
  public double applyAsDouble(double[] theta) {
    try {
      return evaluate(theta);
    } catch (NumericalFailure e) {
      return Double.NEGATIVE_INFINITY;
    }
  }

  /** Fails, naming the step, unless the likelihood is positive. */
  void requireFinite(double[] theta) {
    Weights.requirePossible(step, evaluate(theta));
    if (Arrays.stream(series.column(0)).allMatch(Double::isNaN) && series.width() == 1) {
      throw new NumericalFailure("every observation is missing");
    }
  }

  private double evaluate(double[] theta) {
    step.parameters(theta);
    return Filters.logLikelihood(filter, step, series, run::pulse);
  }

  /** Standard errors from the observed information, or NaN with a warning where there are none. */
  double[] standardErrors(double[] theta) {
    FreeParameters free = run.task().free();
    Optional<RealMatrix> covariance =
        new LocalQuadratic(new Coordinates(this, free, theta)).covariance();
    if (covariance.isEmpty()) {
      run.warn(
          "the likelihood has no strict maximum at the estimate, so there are no standard errors");
      return DoubleStream.generate(() -> Double.NaN).limit(theta.length).toArray();
    }
    if (IntStream.range(0, free.dimension())
        .anyMatch(
            k ->
                !free.isLocation(k) && covariance.get().getEntry(k, k) > UNINFORMED * UNINFORMED)) {
      run.warn("a parameter is near the edge of its range, where standard errors mean little");
    }
    return standardErrors(free, theta, covariance.get());
  }

  /** The delta method, from the covariance of the unconstrained coordinates. */
  static double[] standardErrors(FreeParameters free, double[] theta, RealMatrix covariance) {
    double[] errors = new double[theta.length];
    double[] slopes = new double[free.dimension()];
    for (int i : free.indices()) {
      double[] unit = new double[theta.length];
      unit[i] = 1;
      free.pullBack(theta, unit, slopes);
      errors[i] = Math.sqrt(Kernels.dot(slopes, covariance.operate(slopes), slopes.length));
    }
    return errors;
  }
}
