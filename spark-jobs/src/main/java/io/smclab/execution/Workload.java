package io.smclab.execution;

import io.smclab.method.Catalog;
import io.smclab.numerics.Kernels;
import io.smclab.series.StoredSeries;
import io.smclab.study.Plan;
import java.io.Serializable;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** What all the runs of a study share. It is broadcast once, and so keeps an executor's caches. */
final class Workload implements Serializable {
  private static final long serialVersionUID = 1L;
  static final String KERNELS = Kernels.description();

  private final Map<String, StoredSeries> series;
  private final Duration timeLimit;
  private transient Catalog catalog;
  private transient ExactReferences exactReferences;

  Workload(Plan plan) {
    series = plan.series();
    timeLimit = plan.timeLimit().orElse(null);
  }

  Map<String, StoredSeries> series() {
    return series;
  }

  Optional<Duration> timeLimit() {
    return Optional.ofNullable(timeLimit);
  }

  /** A task's thread sees the user's jars through its context loader. */
  synchronized Catalog catalog() {
    if (catalog == null) {
      catalog = Catalog.load(Thread.currentThread().getContextClassLoader());
    }
    return catalog;
  }

  synchronized ExactReferences exactReferences() {
    if (exactReferences == null) {
      exactReferences = new ExactReferences();
    }
    return exactReferences;
  }
}
