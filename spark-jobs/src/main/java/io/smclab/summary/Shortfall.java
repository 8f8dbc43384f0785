package io.smclab.summary;

import io.smclab.study.Precision;
import java.io.Serializable;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;

/** How far a cell's final estimates are from a study's precision. */
public final class Shortfall implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The margin, in standard deviations of the estimate of a squared standard error. */
  private static final double MARGIN = 2;

  private final TreeSet<String> judged = new TreeSet<>();
  private double worstMcse;
  private double safeGrowth;
  private boolean hasEstimates;

  Shortfall() {}

  void add(Summary summary, Precision precision) {
    if (summary.group() == null) {
      return;
    }
    hasEstimates = true;
    String quantity = summary.group().quantity();
    Measure measure = Measure.valueOf(precision.measure().toUpperCase(Locale.ROOT));
    Measures measures = summary.measures();
    if (summary.isFinal()
        && (precision.quantities().isEmpty()
            || precision.quantities().stream().anyMatch(name -> names(name, quantity)))
        && measures.of(count(measure)) > 0) {
      judged.add(quantity);
      double n = measures.of(count(measure));
      double mcse =
          measure == Measure.COVERAGE
              ? Math.sqrt(cautiousVariance(measures) / n)
              : measures.of(measure.mcse());
      mcse = Double.isNaN(mcse) ? Double.POSITIVE_INFINITY : mcse;
      worstMcse = Math.max(worstMcse, mcse);
      // A squared standard error falls as 1 / n. Its estimate has a relative variance of
      // (kurtosis - 1) / n, both here and in the sample to come, which is about twice as needed.
      double growth = Moments.square(mcse / precision.targetMcse());
      double noise = (kurtosis(measure, measures) - 1) / n * (1 + 1 / Math.max(1, 2 * growth));
      double margin = MARGIN * Math.sqrt(noise);
      // The noise of a variance is even on the scale of logarithms, that of a count in its root.
      double factor =
          measure == Measure.COVERAGE ? Moments.square(1 + margin / 2) : StrictMath.exp(margin);
      safeGrowth = Math.max(safeGrowth, growth * factor);
    }
  }

  /** That of the terms whose mean the measure is, and no less than Gaussian errors would give. */
  private static double kurtosis(Measure measure, Measures measures) {
    if (measure == Measure.COVERAGE) {
      return Math.max(3, 1 / cautiousVariance(measures) - 3);
    }
    double[] x = measure == Measure.MEAN ? measures.values() : measures.errorsOrValues();
    double mean = Moments.of(x).mean();
    return switch (measure) {
      case MEAN, BIAS -> kurtosis(x.length, i -> x[i], 3);
      case MAE -> kurtosis(x.length, i -> Math.abs(x[i]), 3.87);
      case VARIANCE -> kurtosis(x.length, i -> Moments.square(x[i] - mean), 15);
      default -> kurtosis(x.length, i -> Moments.square(x[i]), 15);
    };
  }

  private static double kurtosis(int n, IntToDoubleFunction terms, double least) {
    double found = Moments.of(n, terms).kurtosis();
    return found > least && Double.isFinite(found) ? found : least;
  }

  // A few intervals that all cover give a standard error of 0, so two of each outcome are added.
  private static double cautiousVariance(Measures measures) {
    double n = measures.of(Measure.N_COVERAGE);
    double coverage = (n * measures.of(Measure.COVERAGE) + 2) / (n + 4);
    return coverage * (1 - coverage);
  }

  private static Measure count(Measure measure) {
    return switch (measure) {
      case MEAN, VARIANCE -> Measure.N;
      case COVERAGE -> Measure.N_COVERAGE;
      default -> Measure.N_REFERENCE;
    };
  }

  // The name of a vector stands for all its elements.
  private static boolean names(String name, String quantity) {
    return quantity.equals(name) || quantity.startsWith(name + "[");
  }

  /** The largest standard error among the estimates that have the measure. */
  public double worstMcse() {
    return worstMcse;
  }

  /** How many times as many runs would meet the target, with a margin for the noise in these. */
  public double safeGrowth() {
    return safeGrowth;
  }

  /** Why the cell cannot be judged, in whole or in part. */
  public Optional<String> obstacle(Precision precision) {
    if (!hasEstimates) {
      return Optional.of("no run gave an estimate");
    }
    String lacks = "the last step has no " + precision.measure();
    return judged.isEmpty() && precision.quantities().isEmpty()
        ? Optional.of(lacks)
        : precision.quantities().stream()
            .filter(name -> judged.stream().noneMatch(quantity -> names(name, quantity)))
            .findFirst()
            .map(name -> lacks + " of " + name);
  }
}
