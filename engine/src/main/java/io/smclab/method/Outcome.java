package io.smclab.method;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Everything that one run reported, kept in memory. */
public final class Outcome implements Supervisor {
  private final List<Estimate> estimates = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /** An outcome with nothing in it yet. */
  public Outcome() {}

  @Override
  public void accept(Estimate estimate) {
    estimates.add(estimate);
  }

  @Override
  public void warn(String message) {
    warnings.add(message);
  }

  /** The estimates, in the order made. */
  public List<Estimate> estimates() {
    return Collections.unmodifiableList(estimates);
  }

  /** The warnings, in the order given. */
  public List<String> warnings() {
    return Collections.unmodifiableList(warnings);
  }

  /** The last estimate of a quantity by an estimator. */
  public Estimate last(String quantity, String estimator) {
    return estimates.stream()
        .filter(e -> e.quantity().equals(quantity) && e.estimator().equals(estimator))
        .reduce((earlier, later) -> later)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "the run reported no " + estimator + " estimate of " + quantity));
  }

  /** The value of the last {@code plain} estimate of a quantity. */
  public double value(String quantity) {
    return last(quantity, Estimate.PLAIN).value();
  }
}
