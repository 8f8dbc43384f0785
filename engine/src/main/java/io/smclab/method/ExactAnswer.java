package io.smclab.method;

import io.smclab.series.Series;
import java.util.HashMap;
import java.util.Map;

/** A way to compute the exact counterpart of a method's estimates. It uses no randomness. */
public interface ExactAnswer {
  /** Answers with equal keys are equal on the same series, so a caller may compute just one. */
  String key();

  /**
   * Computes the answer.
   *
   * @param schedule the steps that the method recorded
   * @param supervisor hears the pulse and the warnings, but no estimates
   */
  Reference compute(Series series, Schedule schedule, Supervisor supervisor);

  /**
   * The revisions of the code behind the answer, as in {@link Method#revisions}. When they change,
   * the runs that were compared with it are measured anew.
   *
   * @param series the data, or null if there is none
   */
  default Map<String, Integer> revisions(Series series) {
    return Map.of();
  }

  /** The answer that another task, such as the same method on an exact filter, records. */
  static ExactAnswer recordedBy(Task exact) {
    return new RecordedAnswer(exact, Reference::matching);
  }

  /** The answer that another task gives at its last step, for estimates at every step. */
  static ExactAnswer finalValuesOf(Task exact) {
    return new RecordedAnswer(
        exact,
        estimates -> {
          Map<String, Double> values = new HashMap<>();
          estimates.forEach(estimate -> values.put(estimate.quantity(), estimate.value()));
          return Reference.values(values);
        });
  }
}
