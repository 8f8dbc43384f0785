package io.smclab.ml.empirical;

import io.smclab.method.Run;
import io.smclab.model.Constraints;
import java.util.Map;

/** The state of one run's Gibbs sampler, over all that is unknown but the hyperparameters. */
public interface GibbsChain {
  /**
   * Moves by a kernel that leaves the posterior invariant, at the hyperparameters in theta, and
   * writes its draws of the other estimated parameters there.
   */
  void sweep(double[] theta);

  /**
   * The prior's sufficient statistics at the latest sweep, which left theta as given. Their number
   * never changes, and the array may be reused.
   */
  double[] statistics(double[] theta);

  /**
   * The M-step: sets the hyperparameters in theta, through {@link Constraints#assign}, to maximise
   * the expected log prior. Only hyperparameters are free under the constraints.
   *
   * @param statistics a weighted mean of {@link #statistics}, not to be changed
   */
  void maximize(double[] statistics, Constraints constraints, double[] theta);

  /** Numbers that describe the latest draw, always the same names. They are traced and averaged. */
  default Map<String, Double> measures() {
    return Map.of();
  }

  /** Says that the latest draw is past the burn-in, and counts toward posterior summaries. */
  default void keep() {}

  /** Records what else the chain has to say, and its warnings, once, at the last step. */
  default void report(Run run, long step, double[] theta) {}
}
