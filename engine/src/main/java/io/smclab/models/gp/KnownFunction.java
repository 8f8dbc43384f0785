package io.smclab.models.gp;

import io.smclab.numerics.Kernels;
import java.util.function.DoubleUnaryOperator;

/** The two transition functions of Appendix C in Lindholm and Lindsten. */
enum KnownFunction implements DoubleUnaryOperator {
  ARCTAN_COSINE("arctan-cosine"),
  SINE("sine");

  private final String key;

  KnownFunction(String key) {
    this.key = key;
  }

  String key() {
    return key;
  }

  @Override
  public double applyAsDouble(double x) {
    return switch (this) {
      case ARCTAN_COSINE ->
          -7 * StrictMath.atan(x / 3) * StrictMath.cos(x / 3) * Kernels.exp(-Math.abs(x) / 10);
      case SINE -> -7 * StrictMath.sin(x / 10);
    };
  }
}
