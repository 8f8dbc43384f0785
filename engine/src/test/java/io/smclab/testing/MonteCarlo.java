package io.smclab.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smclab.random.StreamKey;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.TDistribution;

/** Assertions whose tolerance is the Monte Carlo error of the sample itself. */
public final class MonteCarlo {
  /**
   * The chance that one assertion fails on correct code, for a sample whose mean is about normal.
   */
  public static final double FALSE_ALARM = 1e-4;

  private MonteCarlo() {}

  /** Asserts that independent draws have the expected mean. */
  public static void assertMean(String what, double[] sample, double expected) {
    assertThat(mean(sample)).as(what).isCloseTo(expected, within(tolerance(sample)));
  }

  /** The half-width of the interval that misses the true mean with chance {@link #FALSE_ALARM}. */
  public static double tolerance(double[] sample) {
    return TDistribution.of(sample.length - 1).inverseSurvivalProbability(FALSE_ALARM / 2)
        * Math.sqrt(variance(sample) / sample.length);
  }

  /** The results of replications 1 to {@code count}, each with its own key under a seed. */
  public static <T> List<T> replicate(long seed, int count, Function<StreamKey, T> run) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(r -> run.apply(StreamKey.of(seed).with(r)))
        .toList();
  }

  /** One number from each result. */
  public static <T> double[] values(List<T> results, ToDoubleFunction<T> number) {
    return results.stream().mapToDouble(number).toArray();
  }

  /** The sample mean. */
  public static double mean(double[] sample) {
    return Arrays.stream(sample).average().orElseThrow();
  }

  /** The sample variance, with divisor n - 1. */
  public static double variance(double[] sample) {
    double mean = mean(sample);
    return Arrays.stream(sample).map(x -> (x - mean) * (x - mean)).sum() / (sample.length - 1);
  }

  /** The sample median. */
  public static double median(double[] sample) {
    double[] sorted = Arrays.stream(sample).sorted().toArray();
    return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }
}
