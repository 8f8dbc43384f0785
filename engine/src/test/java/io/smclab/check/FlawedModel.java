package io.smclab.check;

import io.smclab.model.AdditiveFunctional;
import io.smclab.model.BoundedTransition;
import io.smclab.model.Cloud;
import io.smclab.model.Constraints;
import io.smclab.model.ExponentialFamily;
import io.smclab.model.Parameter;
import io.smclab.model.Proposal;
import io.smclab.model.Score;
import io.smclab.model.Step;
import io.smclab.model.Sums;
import io.smclab.model.simple.NamedModel;
import io.smclab.model.simple.ScalarDensities;
import io.smclab.model.simple.Terms;
import io.smclab.numerics.Kernels;
import java.util.Arrays;
import org.hipparchus.special.Gamma;

/** Poisson counts on an AR(1) log-rate, written for one particle, with one chosen mistake. */
final class FlawedModel extends NamedModel
    implements ScalarDensities, BoundedTransition, ExponentialFamily, Score, Proposal {
  enum Flaw {
    NONE,
    VARIANCE_FOR_SD,
    SLIGHTLY_WIDE_SAMPLER,
    NO_FACTORIAL,
    WRONG_INITIAL_VARIANCE,
    LOW_BOUND,
    RATE_FROM_STEP_COUNT,
    M_STEP_IGNORES_HELD,
    STALE_PHI,
    SCORE_SIGN,
    SCORE_WITHOUT_INITIAL_LAW,
    UNWEIGHTED_PROPOSAL,
    HIDDEN_STATE,
    THROWS
  }

  private final Flaw flaw;
  private int calls;

  FlawedModel(Flaw flaw) {
    super(
        "flawed",
        "counts",
        Parameter.between("phi", -1, 1, ""),
        Parameter.positive("state_var", ""),
        Parameter.positive("rate", ""));
    this.flaw = flaw;
  }

  @Override
  public double drawInitial(Step step) {
    return Math.sqrt(step.parameter(1)) * step.random().normal();
  }

  @Override
  public double logInitial(Step step, double state) {
    return Kernels.logNormalDensity(
        state, 0, flaw == Flaw.WRONG_INITIAL_VARIANCE ? 1 : step.parameter(1));
  }

  @Override
  public double drawTransition(Step step, double previous) {
    double sd = flaw == Flaw.VARIANCE_FOR_SD ? step.parameter(1) : Math.sqrt(step.parameter(1));
    return step.parameter(0) * previous
        + (flaw == Flaw.SLIGHTLY_WIDE_SAMPLER ? 1.1 : 1) * sd * step.random().normal()
        + (flaw == Flaw.HIDDEN_STATE ? 1e-9 * calls++ : 0);
  }

  @Override
  public double logTransition(Step step, double previous, double state) {
    return Kernels.logNormalDensity(state, step.parameter(0) * previous, step.parameter(1));
  }

  @Override
  public double logTransitionBound(Step step) {
    if (flaw == Flaw.THROWS) {
      throw new IllegalStateException("no bound today");
    }
    return Kernels.logNormalDensity(flaw == Flaw.LOW_BOUND ? 0.01 : 0, 0, step.parameter(1));
  }

  @Override
  public double drawObservation(Step step, double state) {
    return (double) step.random().poisson(step.parameter(2) * Kernels.exp(state));
  }

  @Override
  public double logObservation(Step step, double state) {
    double mean = step.parameter(2) * Kernels.exp(state);
    return step.y() * Kernels.log(mean)
        - mean
        - (flaw == Flaw.NO_FACTORIAL ? 0 : Gamma.logGamma(step.y() + 1));
  }

  @Override
  public void propose(Step step, Cloud previous, Cloud current, double[] logRatio) {
    for (int i = 0; i < current.size(); i++) {
      double mean = step.parameter(0) * previous.values()[i];
      double variance = 4 * step.parameter(1);
      double x = mean + Math.sqrt(variance) * step.random().normal();
      current.values()[i] = x;
      logRatio[i] =
          flaw == Flaw.UNWEIGHTED_PROPOSAL
              ? 0
              : logTransition(step, previous.values()[i], x)
                  - Kernels.logNormalDensity(x, mean, variance);
    }
    if (flaw == Flaw.VARIANCE_FOR_SD || flaw == Flaw.SLIGHTLY_WIDE_SAMPLER) {
      sampleTransition(step, previous, current);
      Arrays.fill(logRatio, 0);
    }
  }

  @Override
  public AdditiveFunctional statistics() {
    return Terms.none()
        .transition("prev_sq", (step, previous, state) -> previous * previous)
        .transition("cross", (step, previous, state) -> previous * state)
        .transition("curr_sq", (step, previous, state) -> state * state)
        .observation("count", (step, previous, state) -> step.y())
        .observation("exposure", (step, previous, state) -> Kernels.exp(state));
  }

  @Override
  public void maximize(Sums sums, Constraints constraints, double[] theta) {
    double before = theta[0];
    constraints.assign(theta, 0, sums.get(1) / sums.get(0));
    double phi = flaw == Flaw.STALE_PHI ? before : theta[0];
    constraints.assign(
        theta,
        1,
        (sums.get(2) - 2 * phi * sums.get(1) + phi * phi * sums.get(0)) / sums.transitions());
    double rate = sums.get(3) / sums.get(4);
    constraints.assign(
        theta,
        2,
        flaw == Flaw.RATE_FROM_STEP_COUNT ? rate * sums.observations() / sums.transitions() : rate);
    if (flaw == Flaw.M_STEP_IGNORES_HELD) {
      theta[2] = rate;
    }
  }

  @Override
  public AdditiveFunctional score() {
    return Terms.none()
        .transition(
            "phi",
            (step, previous, state) ->
                (state - step.parameter(0) * previous) * previous / step.parameter(1))
        .transition(
            "state_var",
            (step, previous, state) ->
                varianceScore(step, state - step.parameter(0) * previous)
                    + (step.isFirst() && flaw != Flaw.SCORE_WITHOUT_INITIAL_LAW
                        ? varianceScore(step, previous)
                        : 0))
        .observation(
            "rate",
            (step, previous, state) ->
                (flaw == Flaw.SCORE_SIGN ? -1 : 1)
                    * (step.y() / step.parameter(2) - Kernels.exp(state)));
  }

  private static double varianceScore(Step step, double noise) {
    return (noise * noise / step.parameter(1) - 1) / (2 * step.parameter(1));
  }
}
