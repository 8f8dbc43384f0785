package io.smclab.method;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What errors are measured from. */
@FunctionalInterface
public interface Reference {
  /** The reference for one estimate, or NaN if it has none. */
  double of(long step, String quantity, String estimator);

  /** Fixed values by quantity. They apply to estimators of the value, not of its spread. */
  static Reference values(Map<String, Double> byQuantity) {
    Map<String, Double> values = Map.copyOf(byQuantity);
    return (step, quantity, estimator) ->
        Estimate.locates(estimator) ? values.getOrDefault(quantity, Double.NaN) : Double.NaN;
  }

  /** The values of other estimates, matched on step, quantity and estimator. */
  static Reference matching(List<Estimate> estimates) {
    Map<List<?>, Double> values = new HashMap<>();
    estimates.forEach(e -> values.put(List.of(e.step(), e.quantity(), e.estimator()), e.value()));
    return (step, quantity, estimator) ->
        values.getOrDefault(List.of(step, quantity, estimator), Double.NaN);
  }

  /** This reference, and {@code other} where this has none. */
  default Reference or(Reference other) {
    return (step, quantity, estimator) -> {
      double value = of(step, quantity, estimator);
      return Double.isNaN(value) ? other.of(step, quantity, estimator) : value;
    };
  }
}
