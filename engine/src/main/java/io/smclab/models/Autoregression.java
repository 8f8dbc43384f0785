package io.smclab.models;

import io.smclab.model.AdditiveFunctional;
import io.smclab.model.Cloud;
import io.smclab.model.Constraints;
import io.smclab.model.DiffuseStart;
import io.smclab.model.ExponentialFamily;
import io.smclab.model.GaussianTransition;
import io.smclab.model.Parameter;
import io.smclab.model.ParameterSpace;
import io.smclab.model.Prior;
import io.smclab.model.Score;
import io.smclab.model.Step;
import io.smclab.model.Sums;
import io.smclab.models.internal.DataScale;
import io.smclab.settings.Range;
import io.smclab.settings.Setting;
import io.smclab.settings.SettingException;
import io.smclab.settings.Settings;
import java.util.List;
import java.util.Map;

/** What the two AR(1) models share: x_t = phi x_{t-1} + noise, its initial law and its M-step. */
abstract class Autoregression
    implements GaussianTransition, DiffuseStart, ExponentialFamily, Score {
  static final int PHI = 0;
  static final int STATE_VAR = 1;
  static final int OBS_VAR = 2;

  private static final Setting<String> INITIAL =
      Setting.choice(
              "initial",
              List.of("stationary", "fixed", "diffuse"),
              "the law of the first state: the stationary one; N(initial_mean, initial_var); or flat, with the likelihood conditional on the first observation")
          .orElse("stationary");
  static final Setting<Double> INITIAL_MEAN =
      Setting.real("initial_mean", Range.ANY, "the mean of x_0 under 'initial: fixed'").orElse(0.0);
  static final Setting<Double> INITIAL_VAR =
      Setting.real("initial_var", Range.POSITIVE, "the variance of x_0 under 'initial: fixed'")
          .orElse(1.0);
  private static final List<Setting<?>> OPTIONS = List.of(INITIAL, INITIAL_MEAN, INITIAL_VAR);
  static final Settings DEFAULTS = Settings.of(OPTIONS, Map.of());

  private final boolean fixed;
  private final boolean diffuse;
  private final double fixedMean;
  private final double fixedVariance;

  Autoregression(Settings options) {
    fixed = options.get(INITIAL).equals("fixed");
    diffuse = options.get(INITIAL).equals("diffuse");
    fixedMean = options.get(INITIAL_MEAN);
    fixedVariance = options.get(INITIAL_VAR);
    if (!fixed) {
      refuseInitialMoments(options);
    }
  }

  static void refuseInitialMoments(Settings options) {
    for (Setting<?> part : List.of(INITIAL_MEAN, INITIAL_VAR)) {
      if (options.changed().containsKey(part.name())) {
        throw new SettingException(
            part.name(), part.name() + " has no effect without 'initial: fixed'");
      }
    }
  }

  static ParameterSpace space(String observationHelp) {
    return ParameterSpace.of(
        Parameter.between("phi", -1, 1, "the state's autoregressive coefficient"),
        Parameter.positive("state_var", "the variance of the state's noise"),
        Parameter.positive("obs_var", observationHelp));
  }

  /** Writes, for each particle, the statistic whose expectation is {@code obs_var}. */
  abstract void squaredResiduals(Step step, Cloud current, double[] out);

  boolean startsStationary() {
    return !fixed && !diffuse;
  }

  @Override
  public List<Setting<?>> options() {
    return OPTIONS;
  }

  @Override
  public Map<String, Prior> defaultPriors() {
    return priors(1, 1);
  }

  static Map<String, Prior> priors(double stateScale, double observationScale) {
    return Map.of(
        "phi",
        Prior.of("uniform", Map.of("lower", -1, "upper", 1)),
        "state_var",
        DataScale.varianceWithin(stateScale),
        "obs_var",
        DataScale.varianceWithin(observationScale));
  }

  @Override
  public boolean startsDiffuse() {
    return diffuse;
  }

  @Override
  public double initialMean(Step step) {
    return fixedMean;
  }

  @Override
  public double initialVariance(Step step) {
    double phi = step.parameter(PHI);
    return fixed ? fixedVariance : step.parameter(STATE_VAR) / ((1 - phi) * (1 + phi));
  }

  @Override
  public double transitionVariance(Step step) {
    return step.parameter(STATE_VAR);
  }

  @Override
  public AdditiveFunctional statistics() {
    return new AutoregressionStatistics(this);
  }

  @Override
  public AdditiveFunctional score() {
    return new AutoregressionScore(this);
  }

  @Override
  public void maximize(Sums sums, Constraints constraints, double[] theta) {
    double previous = sums.get(AutoregressionStatistics.PREV_SQ);
    double cross = sums.get(AutoregressionStatistics.CROSS);
    if (sums.transitions() > 0) {
      constraints.assign(theta, PHI, cross / previous);
      double phi = theta[PHI];
      double residual =
          sums.get(AutoregressionStatistics.CURR_SQ) - 2 * phi * cross + phi * phi * previous;
      constraints.assign(theta, STATE_VAR, residual / sums.transitions());
    }
    if (sums.observations() > 0) {
      constraints.assign(
          theta, OBS_VAR, sums.get(AutoregressionStatistics.OBS) / sums.observations());
    }
  }
}
