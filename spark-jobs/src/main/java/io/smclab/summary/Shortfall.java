package io.smclab.summary;

import io.smclab.study.Precision;
import java.io.Serializable;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeSet;

/** How far a cell's final estimates are from a study's precision. */
public final class Shortfall implements Serializable {
  private static final long serialVersionUID = 1L;

  private final TreeSet<String> judged = new TreeSet<>();
  private double worstMcse;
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
      double mcse =
          measure == Measure.COVERAGE ? cautiousMcse(measures) : measures.of(measure.mcse());
      worstMcse = Math.max(worstMcse, Double.isNaN(mcse) ? Double.POSITIVE_INFINITY : mcse);
    }
  }

  // A few intervals that all cover give a standard error of 0, so two of each outcome are added.
  private static double cautiousMcse(Measures measures) {
    double n = measures.of(Measure.N_COVERAGE);
    double coverage = (n * measures.of(Measure.COVERAGE) + 2) / (n + 4);
    return Math.sqrt(coverage * (1 - coverage) / n);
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
