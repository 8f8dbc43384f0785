package io.smclab.series;

/** The data of one time step. A cursor refills one instance, so copy what must be kept. */
public final class Observation {
  private final double[] values;
  private final double[] inputs;
  private long time;

  /** An empty buffer for {@code width} observed values and {@code inputCount} inputs. */
  public Observation(int width, int inputCount) {
    values = new double[width];
    inputs = new double[inputCount];
  }

  /** The step t, from 1. */
  public long time() {
    return time;
  }

  /** Sets the step. */
  public void time(long step) {
    time = step;
  }

  /** The components of y_t, writable. NaN marks a missing one. */
  public double[] values() {
    return values;
  }

  /** The known inputs in row t of the series, writable. They drive the move into x_t. */
  public double[] inputs() {
    return inputs;
  }

  /** Whether every component is missing. */
  public boolean isMissing() {
    for (double value : values) {
      if (!Double.isNaN(value)) {
        return false;
      }
    }
    return true;
  }

  /** Takes over the contents of another observation of the same shape. */
  public void copyFrom(Observation other) {
    time = other.time;
    System.arraycopy(other.values, 0, values, 0, values.length);
    System.arraycopy(other.inputs, 0, inputs, 0, inputs.length);
  }
}
