package io.smclab.exact;

import io.smclab.filter.Filter;
import io.smclab.filter.Smoother;
import io.smclab.filter.Weights;
import io.smclab.model.AdditiveFunctional;
import io.smclab.model.Cloud;
import io.smclab.model.Step;
import io.smclab.model.Sums;
import io.smclab.numerics.Kernels;
import java.util.Arrays;

/**
 * The exact forward-only smoother of a quadratic functional (Le Corff and Fort, eq. 11).
 *
 * <p>Given x_t, each sum's expectation is a quadratic in d = x_t - (the filter's mean). A new
 * term's share is read off at three values of x_t, each with the two Gauss-Hermite nodes of the
 * backward kernel, which is exact for quadratics. So the statistics and the score need no algebra
 * of their own.
 */
final class KalmanSmoother implements Smoother {
  private static final int NODES = 6;

  private final KalmanFilter filter;
  private final ScalarLinearGaussian model;
  private final AdditiveFunctional functional;
  private final Sums constant;
  private final double[] slope;
  private final double[] curvature;
  private final double[][] terms;
  private final Cloud previous = new Cloud(1, NODES);
  private final Cloud current = new Cloud(1, NODES);

  KalmanSmoother(KalmanFilter filter, ScalarLinearGaussian model, AdditiveFunctional functional) {
    this.filter = filter;
    this.model = model;
    this.functional = functional;
    int size = functional.names().size();
    constant = new Sums(size);
    slope = new double[size];
    curvature = new double[size];
    terms = new double[size][NODES];
  }

  @Override
  public double advance(Step step) {
    if (step.isFirst()) {
      discount(0);
    }
    double oldMean = step.isFirst() ? model.initialMean(step) : filter.mean(0);
    double oldVariance = step.isFirst() ? model.initialVariance(step) : filter.variance(0);
    double increment = Weights.requirePossible(step, filter.advance(step));

    // The backward kernel: x_{t-1} - oldMean = shift + gain d + noise of variance `spread`.
    double a = step.isDiffuse() ? 0 : model.coefficient(step);
    double predicted = a * a * oldVariance + model.transitionVariance(step);
    double gain = a * oldVariance / predicted;
    double shift = gain * (filter.mean(0) - a * oldMean);
    double spread = oldVariance * (model.transitionVariance(step) / predicted);

    double sd = Math.sqrt(filter.variance(0));
    double backwardSd = Math.sqrt(spread);
    for (int node = 0; node < NODES; node++) {
      double d = ((node >> 1) - 1) * sd;
      current.values()[node] = filter.mean(0) + d;
      previous.values()[node] =
          oldMean + shift + gain * d + (node % 2 == 0 ? backwardSd : -backwardSd);
    }
    functional.add(step, previous, current, terms);
    for (int k = 0; k < terms.length; k++) {
      double[] term = terms[k];
      double below = (term[0] + term[1]) / 2;
      double centre = (term[2] + term[3]) / 2;
      double above = (term[4] + term[5]) / 2;
      constant.values()[k] += centre + slope[k] * shift + curvature[k] * (shift * shift + spread);
      slope[k] = (slope[k] + 2 * curvature[k] * shift) * gain + (above - below) / (2 * sd);
      curvature[k] = curvature[k] * gain * gain + (above + below - 2 * centre) / (2 * sd * sd);
      Arrays.fill(term, 0);
    }
    constant.tally(step);
    return increment;
  }

  @Override
  public void discount(double factor) {
    constant.scale(factor);
    Kernels.scale(factor, slope, slope, slope.length);
    Kernels.scale(factor, curvature, curvature, curvature.length);
  }

  @Override
  public void read(Sums into) {
    into.copyFrom(constant);
    Kernels.addScaled(filter.variance(0), curvature, into.values(), curvature.length);
  }

  @Override
  public Filter filter() {
    return filter;
  }
}
