package io.smclab.models.internal;

import io.smclab.model.Prior;
import io.smclab.numerics.Kernels;
import io.smclab.series.StoredSeries;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The sizes of a scalar series, for default priors. Each has a fallback for data without one. */
public final class DataScale {
  private final double[] values;

  /** The scale of the values that are present. */
  public DataScale(StoredSeries sample) {
    values = Arrays.stream(sample.column(0)).filter(y -> !Double.isNaN(y)).toArray();
  }

  /** A wide prior for a variance that is some part of {@code total}. */
  public static Prior varianceWithin(double total) {
    return Prior.of("log-normal", Map.of("log_mean", Kernels.log(total) - 1, "log_sd", 2));
  }

  /** The mean, or 0. */
  public double mean() {
    return Arrays.stream(values).average().orElse(0);
  }

  /** The mean square, or 1. */
  public double square() {
    return meanSquare(Arrays.stream(values), 1);
  }

  /** The variance, or the mean square. */
  public double variance() {
    double mean = mean();
    return Arrays.stream(values).allMatch(y -> y == values[0])
        ? square()
        : meanSquare(Arrays.stream(values).map(y -> y - mean), 1);
  }

  /** Half the mean squared change, which leaves out a persistent level; or the mean square. */
  public double noise() {
    return meanSquare(
        IntStream.range(1, values.length)
            .mapToDouble(t -> (values[t] - values[t - 1]) / Math.sqrt(2)),
        square());
  }

  private static double meanSquare(DoubleStream terms, double fallback) {
    double square = terms.map(term -> term * term).average().orElse(0);
    return square > 0 && Double.isFinite(square) ? square : fallback;
  }
}
