package io.smclab.numerics;

/** A running sum whose rounding error does not grow with the number of terms (Kahan). */
public final class CompensatedSum {
  private double sum;
  private double excess;

  /** A sum of no terms. */
  public CompensatedSum() {}

  /** Adds a term, which may be infinite. */
  public void add(double term) {
    double corrected = term - excess;
    double next = sum + corrected;
    excess = Double.isFinite(next) ? (next - sum) - corrected : 0;
    sum = next;
  }

  /** The sum so far. */
  public double value() {
    return sum;
  }
}
