package io.smclab.numerics.internal;

import static io.smclab.numerics.internal.Elementary.C0;
import static io.smclab.numerics.internal.Elementary.C1;
import static io.smclab.numerics.internal.Elementary.C2;
import static io.smclab.numerics.internal.Elementary.C3;
import static io.smclab.numerics.internal.Elementary.C4;
import static io.smclab.numerics.internal.Elementary.C5;
import static io.smclab.numerics.internal.Elementary.C6;
import static io.smclab.numerics.internal.Elementary.E0;
import static io.smclab.numerics.internal.Elementary.E1;
import static io.smclab.numerics.internal.Elementary.E2;
import static io.smclab.numerics.internal.Elementary.E3;
import static io.smclab.numerics.internal.Elementary.E4;
import static io.smclab.numerics.internal.Elementary.E5;
import static io.smclab.numerics.internal.Elementary.E6;
import static io.smclab.numerics.internal.Elementary.E7;
import static io.smclab.numerics.internal.Elementary.E8;
import static io.smclab.numerics.internal.Elementary.E9;
import static io.smclab.numerics.internal.Elementary.EXPONENT_ORIGIN;
import static io.smclab.numerics.internal.Elementary.EXP_HIGHEST;
import static io.smclab.numerics.internal.Elementary.EXP_LOWEST;
import static io.smclab.numerics.internal.Elementary.L0;
import static io.smclab.numerics.internal.Elementary.L1;
import static io.smclab.numerics.internal.Elementary.L2;
import static io.smclab.numerics.internal.Elementary.L3;
import static io.smclab.numerics.internal.Elementary.L4;
import static io.smclab.numerics.internal.Elementary.L5;
import static io.smclab.numerics.internal.Elementary.L6;
import static io.smclab.numerics.internal.Elementary.LN2;
import static io.smclab.numerics.internal.Elementary.LN2_REST;
import static io.smclab.numerics.internal.Elementary.LOG2_E;
import static io.smclab.numerics.internal.Elementary.MANTISSA;
import static io.smclab.numerics.internal.Elementary.ONE_BITS;
import static io.smclab.numerics.internal.Elementary.ROOT_HALF_BITS;
import static io.smclab.numerics.internal.Elementary.ROUNDER;
import static io.smclab.numerics.internal.Elementary.S0;
import static io.smclab.numerics.internal.Elementary.S1;
import static io.smclab.numerics.internal.Elementary.S2;
import static io.smclab.numerics.internal.Elementary.S3;
import static io.smclab.numerics.internal.Elementary.S4;
import static io.smclab.numerics.internal.Elementary.S5;
import static io.smclab.numerics.internal.Elementary.S6;
import static io.smclab.numerics.internal.Elementary.TWO_52_BITS;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector twins of exp, log and the generators. Each loop is written out in one method: a vector
 * that crosses a call which C2 declines to inline is allocated on the heap.
 */
abstract class VectorFunctions extends ScalarKernels {
  // Tests set the width, to show that it changes no bit.
  static final VectorSpecies<Double> WIDE =
      VectorSpecies.of(
          double.class,
          VectorShape.forBitSize(
              Integer.getInteger(
                  "smclab.vectorBits",
                  Math.min(512, DoubleVector.SPECIES_PREFERRED.vectorBitSize()))));
  static final int WIDTH = WIDE.length();
  private static final VectorSpecies<Long> LONGS = WIDE.withLanes(long.class);

  @Override
  public void exp(double a, double[] x, double b, double[] out, int from, int to) {
    int i = expWhileOrdinary(a, x, b, out, from, to);
    if (i <= to - WIDTH) {
      i = expSaturating(a, x, b, out, i, to);
    }
    super.exp(a, x, b, out, i, to);
  }

  // Testing the range is much cheaper than blending in its two ends.
  private static int expWhileOrdinary(
      double a, double[] x, double b, double[] out, int from, int to) {
    int i = from;
    for (; i <= to - WIDTH; i += WIDTH) {
      DoubleVector v = DoubleVector.fromArray(WIDE, x, i).fma(a, b);
      if (v.abs().compare(GT, -EXP_LOWEST).anyTrue()) {
        break;
      }
      DoubleVector rounded = v.fma(LOG2_E, ROUNDER);
      DoubleVector k = rounded.sub(ROUNDER);
      DoubleVector r =
          k.fma(
              DoubleVector.broadcast(WIDE, -LN2_REST),
              k.fma(DoubleVector.broadcast(WIDE, -LN2), v));
      DoubleVector r2 = r.mul(r);
      DoubleVector even =
          r2.fma(E8, E6)
              .fma(r2, DoubleVector.broadcast(WIDE, E4))
              .fma(r2, DoubleVector.broadcast(WIDE, E2))
              .fma(r2, DoubleVector.broadcast(WIDE, E0));
      DoubleVector odd =
          r2.fma(E9, E7)
              .fma(r2, DoubleVector.broadcast(WIDE, E5))
              .fma(r2, DoubleVector.broadcast(WIDE, E3))
              .fma(r2, DoubleVector.broadcast(WIDE, E1));
      DoubleVector power = rounded.reinterpretAsLongs().lanewise(LSHL, 52).reinterpretAsDoubles();
      odd.fma(r, even).fma(r2, r).fma(power, power).intoArray(out, i);
    }
    return i;
  }

  private static int expSaturating(double a, double[] x, double b, double[] out, int from, int to) {
    int i = from;
    for (; i <= to - WIDTH; i += WIDTH) {
      DoubleVector v = DoubleVector.fromArray(WIDE, x, i).fma(a, b);
      DoubleVector rounded = v.fma(LOG2_E, ROUNDER);
      DoubleVector k = rounded.sub(ROUNDER);
      DoubleVector r =
          k.fma(
              DoubleVector.broadcast(WIDE, -LN2_REST),
              k.fma(DoubleVector.broadcast(WIDE, -LN2), v));
      DoubleVector r2 = r.mul(r);
      DoubleVector even =
          r2.fma(E8, E6)
              .fma(r2, DoubleVector.broadcast(WIDE, E4))
              .fma(r2, DoubleVector.broadcast(WIDE, E2))
              .fma(r2, DoubleVector.broadcast(WIDE, E0));
      DoubleVector odd =
          r2.fma(E9, E7)
              .fma(r2, DoubleVector.broadcast(WIDE, E5))
              .fma(r2, DoubleVector.broadcast(WIDE, E3))
              .fma(r2, DoubleVector.broadcast(WIDE, E1));
      DoubleVector power = rounded.reinterpretAsLongs().lanewise(LSHL, 52).reinterpretAsDoubles();
      odd.fma(r, even)
          .fma(r2, r)
          .fma(power, power)
          .blend(0.0, v.lt(EXP_LOWEST))
          .blend(Double.POSITIVE_INFINITY, v.compare(GT, EXP_HIGHEST))
          .intoArray(out, i);
    }
    return i;
  }

  @Override
  public void log(double[] x, double[] out, int from, int to) {
    int i = from;
    while (i < to) {
      i = logWhileOrdinary(x, out, i, to);
      int next = Math.min(to, i + WIDTH);
      super.log(x, out, i, next);
      i = next;
    }
  }

  // Stops before the tail, or a vector that holds a zero, a subnormal, a negative or a non-number.
  private static int logWhileOrdinary(double[] x, double[] out, int from, int to) {
    int i = from;
    for (; i <= to - WIDTH; i += WIDTH) {
      DoubleVector v = DoubleVector.fromArray(WIDE, x, i);
      if (!v.compare(GT, Double.MIN_NORMAL).and(v.lt(Double.POSITIVE_INFINITY)).allTrue()) {
        break;
      }
      LongVector shifted = v.reinterpretAsLongs().add(ONE_BITS - ROOT_HALF_BITS);
      DoubleVector k =
          shifted.lanewise(LSHR, 52).or(TWO_52_BITS).reinterpretAsDoubles().sub(EXPONENT_ORIGIN);
      DoubleVector m = shifted.and(MANTISSA).add(ROOT_HALF_BITS).reinterpretAsDoubles();
      DoubleVector s = m.sub(1.0).div(m.add(1.0));
      DoubleVector z = s.mul(s);
      DoubleVector z2 = z.mul(z);
      DoubleVector even =
          z2.fma(L6, L4)
              .fma(z2, DoubleVector.broadcast(WIDE, L2))
              .fma(z2, DoubleVector.broadcast(WIDE, L0));
      DoubleVector odd = z2.fma(L5, L3).fma(z2, DoubleVector.broadcast(WIDE, L1));
      odd.fma(z, even)
          .fma(z, DoubleVector.broadcast(WIDE, 2.0))
          .fma(s, k.mul(LN2))
          .intoArray(out, i);
    }
    return i;
  }

  @Override
  public void uniforms(long[] state, double[] out) {
    for (int g = 0; g < GENERATORS; g += WIDTH) {
      uniforms(state, g, out);
    }
  }

  private static void uniforms(long[] state, int g, double[] out) {
    LongVector s0 = LongVector.fromArray(LONGS, state, g);
    LongVector s1 = LongVector.fromArray(LONGS, state, g + GENERATORS);
    LongVector s2 = LongVector.fromArray(LONGS, state, g + 2 * GENERATORS);
    LongVector s3 = LongVector.fromArray(LONGS, state, g + 3 * GENERATORS);
    for (int i = g; i < out.length; i += GENERATORS) {
      s0.add(s3)
          .lanewise(LSHR, 12)
          .or(ONE_BITS)
          .reinterpretAsDoubles()
          .sub(JUST_UNDER_ONE)
          .intoArray(out, i);
      LongVector t = s1.lanewise(LSHL, 17);
      s2 = s2.lanewise(XOR, s0);
      s3 = s3.lanewise(XOR, s1);
      s1 = s1.lanewise(XOR, s2);
      s0 = s0.lanewise(XOR, s3);
      s2 = s2.lanewise(XOR, t);
      s3 = s3.lanewise(LSHL, 45).or(s3.lanewise(LSHR, 19));
    }
    s0.intoArray(state, g);
    s1.intoArray(state, g + GENERATORS);
    s2.intoArray(state, g + 2 * GENERATORS);
    s3.intoArray(state, g + 3 * GENERATORS);
  }

  @Override
  public void boxMuller(double[] values) {
    int half = values.length / 2;
    for (int i = 0; i < half; i += WIDTH) {
      DoubleVector radius = DoubleVector.fromArray(WIDE, values, i).mul(-2.0).sqrt();
      DoubleVector a = DoubleVector.fromArray(WIDE, values, half + i).sub(0.5);
      DoubleVector z = a.mul(a);
      DoubleVector s =
          z.fma(S6, S5)
              .fma(z, DoubleVector.broadcast(WIDE, S4))
              .fma(z, DoubleVector.broadcast(WIDE, S3))
              .fma(z, DoubleVector.broadcast(WIDE, S2))
              .fma(z, DoubleVector.broadcast(WIDE, S1))
              .fma(z, DoubleVector.broadcast(WIDE, S0))
              .mul(a);
      DoubleVector c =
          z.fma(C6, C5)
              .fma(z, DoubleVector.broadcast(WIDE, C4))
              .fma(z, DoubleVector.broadcast(WIDE, C3))
              .fma(z, DoubleVector.broadcast(WIDE, C2))
              .fma(z, DoubleVector.broadcast(WIDE, C1))
              .fma(z, DoubleVector.broadcast(WIDE, C0));
      DoubleVector halfSine = s.mul(c);
      DoubleVector twice = radius.add(radius).mul(halfSine);
      twice.mul(s.fma(s, DoubleVector.broadcast(WIDE, -1.0))).intoArray(values, i);
      radius.sub(twice.mul(halfSine)).intoArray(values, half + i);
    }
  }
}
