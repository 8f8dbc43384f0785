package io.smclab.ml.empirical;

import io.smclab.settings.Setting;
import io.smclab.settings.SettingException;
import io.smclab.settings.Settings;

/**
 * How a run spends its iterations, which count from 1.
 *
 * @param iterations all of them
 * @param warmUp the first ones, which have no M-step
 * @param unitSteps the next ones, whose M-step reads the latest statistics alone
 * @param exponent the rate at which the step size then decays
 * @param burnIn the first ones, which count toward no average
 */
record Phases(long iterations, long warmUp, long unitSteps, double exponent, long burnIn) {
  static Phases of(Settings settings) {
    long iterations = settings.get(EmpiricalBayes.ITERATIONS);
    long warmUp = settings.find(EmpiricalBayes.WARM_UP).orElse(iterations / 10);
    long unitSteps = settings.get(EmpiricalBayes.UNIT_STEPS);
    return new Phases(
        iterations,
        warmUp,
        unitSteps,
        settings.get(EmpiricalBayes.STEP_EXPONENT),
        settings.find(EmpiricalBayes.BURN_IN).orElse((iterations + warmUp + unitSteps) / 2));
  }

  /** Refuses phases that leave nothing to learn from or to average. */
  void check(boolean learns) {
    requireRest(EmpiricalBayes.WARM_UP, "warm_up", warmUp);
    requireRest(EmpiricalBayes.UNIT_STEPS, "warm_up plus unit_steps", warmUp + unitSteps);
    requireRest(EmpiricalBayes.BURN_IN, "burn_in", burnIn);
    if (learns && burnIn < warmUp) {
      throw new SettingException(
          EmpiricalBayes.BURN_IN.name(),
          "burn_in ("
              + burnIn
              + ") must cover warm_up ("
              + warmUp
              + "), whose draws are made at the starting hyperparameters");
    }
  }

  private void requireRest(Setting<?> blamed, String what, long used) {
    if (used >= iterations) {
      throw new SettingException(
          blamed.name(),
          what + " (" + used + ") must be less than iterations (" + iterations + ")");
    }
  }

  /** The weight of the statistics of an iteration after the warm-up. */
  double stepSize(long iteration) {
    return StrictMath.pow((double) Math.max(1, iteration - warmUp - unitSteps), -exponent);
  }
}
