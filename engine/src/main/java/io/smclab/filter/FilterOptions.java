package io.smclab.filter;

/**
 * How a particle filter runs.
 *
 * @param kind how particles are moved
 * @param resampling the resampling scheme
 * @param essThreshold resample when the effective sample size is below this share of the particles;
 *     1 resamples at every step
 */
public record FilterOptions(Kind kind, Resampling resampling, double essThreshold) {
  /** The bootstrap filter, with systematic resampling at every step. */
  public static final FilterOptions BOOTSTRAP =
      new FilterOptions(Kind.BOOTSTRAP, Resampling.SYSTEMATIC, 1);

  /** How particles are moved. */
  public enum Kind {
    /** By the transition. */
    BOOTSTRAP,
    /** By the model's {@link io.smclab.model.Proposal}. */
    GUIDED,
    /** Selected by the model's {@link io.smclab.model.LookAhead}, then by its proposal if any. */
    AUXILIARY
  }
}
