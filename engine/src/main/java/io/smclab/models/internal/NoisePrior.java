package io.smclab.models.internal;

import io.smclab.random.RandomStream;
import io.smclab.settings.Range;
import io.smclab.settings.Setting;
import io.smclab.settings.Settings;

/**
 * The inverse gamma prior of a noise variance.
 *
 * @param shape its shape
 * @param scale its scale, in the squared units of the data
 */
public record NoisePrior(double shape, double scale) {
  /** The option for the shape. */
  public static final Setting<Double> SHAPE =
      Setting.real(
              "noise_shape",
              Range.POSITIVE,
              "the shape of the inverse gamma prior under which empirical-bayes draws a noise variance")
          .orElse(1.0);

  /** The option for the scale. */
  public static final Setting<Double> SCALE =
      Setting.real(
              "noise_scale",
              Range.POSITIVE,
              "the scale of that prior, in the squared units of the data")
          .orElse(1.0);

  /** The prior that a model's options describe. */
  public static NoisePrior of(Settings options) {
    return new NoisePrior(options.get(SHAPE), options.get(SCALE));
  }

  /** Draws the variance given {@code count} residuals with this sum of squares. */
  public double draw(double count, double squares, RandomStream random) {
    return (scale + squares / 2) / random.gamma(shape + count / 2);
  }
}
