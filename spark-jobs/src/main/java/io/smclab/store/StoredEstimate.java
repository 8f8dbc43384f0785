package io.smclab.store;

/**
 * One number of a run. NaN stands for a standard error or a reference that it does not have.
 *
 * @param cpuSeconds what the run had used when it recorded this step
 */
public record StoredEstimate(
    long step,
    String quantity,
    String estimator,
    double value,
    double stdError,
    double reference,
    double cpuSeconds) {

  public StoredEstimate withReference(double other) {
    return new StoredEstimate(step, quantity, estimator, value, stdError, other, cpuSeconds);
  }
}
