package io.smclab.model;

import io.smclab.numerics.Kernels;
import java.util.Arrays;

/** The smoothed sums of an {@link AdditiveFunctional}, with the numbers of terms behind them. */
public final class Sums {
  private final double[] values;
  private double transitions;
  private double observations;

  /** Zero sums of zero terms. */
  public Sums(int size) {
    values = new double[size];
  }

  /** The sums, writable. */
  public double[] values() {
    return values;
  }

  /** One sum. */
  public double get(int index) {
    return values[index];
  }

  /** The number of transitions, discounted like the sums. */
  public double transitions() {
    return transitions;
  }

  /** The number of steps that had an observation, discounted like the sums. */
  public double observations() {
    return observations;
  }

  /** The number of terms of one kind. */
  public double count(AdditiveFunctional.Count kind) {
    return kind == AdditiveFunctional.Count.TRANSITIONS ? transitions : observations;
  }

  /** Counts the terms of one step. */
  public void tally(Step step) {
    transitions += step.isDiffuse() ? 0 : 1;
    observations += step.isMissing() ? 0 : 1;
  }

  /** Sets the sums and counts to zero. */
  public void clear() {
    Arrays.fill(values, 0);
    transitions = 0;
    observations = 0;
  }

  /** Multiplies the sums and counts. */
  public void scale(double factor) {
    Kernels.scale(factor, values, values, values.length);
    transitions *= factor;
    observations *= factor;
  }

  /** Adds a multiple of other sums and counts. */
  public void add(double weight, Sums other) {
    Kernels.addScaled(weight, other.values, values, values.length);
    transitions += weight * other.transitions;
    observations += weight * other.observations;
  }

  /** Becomes a copy of other sums. */
  public void copyFrom(Sums other) {
    clear();
    add(1, other);
  }
}
