package io.smclab.numerics.internal;

import static io.smclab.numerics.internal.Lanes.WIDE;
import static io.smclab.numerics.internal.Lanes.WIDTH;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.MAX;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector kernels, completed by the reductions. Sums always use four lanes, so that their order
 * does not depend on the machine, and stay scalar where vectors are narrower.
 */
final class VectorKernels extends VectorArithmetic {
  private static final VectorSpecies<Double> FOUR = DoubleVector.SPECIES_256;
  // A pair has one sum in any order. Reading single lanes would do too, but JDK 17 may decline to
  // inline that deep in a caller, and then puts the vector on the heap.
  private static final VectorMask<Double> FIRST_PAIR = VectorMask.fromLong(FOUR, 0b0011);
  private static final VectorMask<Double> SECOND_PAIR = VectorMask.fromLong(FOUR, 0b1100);
  private static final boolean NARROW = WIDTH < 4;

  VectorKernels() {
    if (WIDTH < 2) {
      throw new UnsupportedOperationException("this processor has no vectors of doubles");
    }
  }

  @Override
  public String name() {
    return "vector-" + WIDE.vectorBitSize();
  }

  @Override
  ScalarSampling sampling() {
    return new VectorSampling();
  }

  @Override
  public double max(double sign, double[] x, int n) {
    if (NARROW || n < 8) {
      return super.max(sign, x, n);
    }
    DoubleVector low = DoubleVector.broadcast(FOUR, Double.NEGATIVE_INFINITY);
    DoubleVector high = low;
    for (int i = 0; i < n - 8; i += 8) {
      DoubleVector u = DoubleVector.fromArray(FOUR, x, i).mul(sign);
      DoubleVector v = DoubleVector.fromArray(FOUR, x, i + 4).mul(sign);
      low = low.blend(u, low.lt(u));
      high = high.blend(v, high.lt(v));
    }
    // The last eight overlap those before, since a scalar tail would branch on the values.
    DoubleVector u = DoubleVector.fromArray(FOUR, x, n - 8).mul(sign);
    DoubleVector v = DoubleVector.fromArray(FOUR, x, n - 4).mul(sign);
    low = low.blend(u, low.lt(u));
    high = high.blend(v, high.lt(v));
    return low.blend(high, low.lt(high)).reduceLanes(MAX) + 0.0;
  }

  @Override
  public double sum(double[] x, int n) {
    if (NARROW) {
      return super.sum(x, n);
    }
    DoubleVector low = DoubleVector.zero(FOUR);
    DoubleVector high = low;
    int bound = n & -8;
    for (int i = 0; i < bound; i += 8) {
      low = low.add(DoubleVector.fromArray(FOUR, x, i));
      high = high.add(DoubleVector.fromArray(FOUR, x, i + 4));
    }
    DoubleVector s = low.add(high);
    return sumOfTail(s.reduceLanes(ADD, FIRST_PAIR) + s.reduceLanes(ADD, SECOND_PAIR), x, bound, n);
  }

  @Override
  public double dot(double[] x, double[] y, int n) {
    if (NARROW) {
      return super.dot(x, y, n);
    }
    DoubleVector low = DoubleVector.zero(FOUR);
    DoubleVector high = low;
    int bound = n & -8;
    for (int i = 0; i < bound; i += 8) {
      low = DoubleVector.fromArray(FOUR, x, i).fma(DoubleVector.fromArray(FOUR, y, i), low);
      high =
          DoubleVector.fromArray(FOUR, x, i + 4).fma(DoubleVector.fromArray(FOUR, y, i + 4), high);
    }
    DoubleVector s = low.add(high);
    return dotOfTail(
        s.reduceLanes(ADD, FIRST_PAIR) + s.reduceLanes(ADD, SECOND_PAIR), x, y, bound, n);
  }

  @Override
  public void dots(double[] x, double[][] rows, double[] out, int n) {
    int k = 0;
    for (; !NARROW && k + 3 <= rows.length; k += 3) {
      threeDots(x, rows, k, out, n);
    }
    for (; k < rows.length; k++) {
      out[k] = dot(x, rows[k], n);
    }
  }

  // Six independent sums hide the latency that bounds a single product.
  private static void threeDots(double[] x, double[][] rows, int k, double[] out, int n) {
    double[] a = rows[k];
    double[] b = rows[k + 1];
    double[] c = rows[k + 2];
    DoubleVector zero = DoubleVector.zero(FOUR);
    DoubleVector aLow = zero;
    DoubleVector aHigh = zero;
    DoubleVector bLow = zero;
    DoubleVector bHigh = zero;
    DoubleVector cLow = zero;
    DoubleVector cHigh = zero;
    int bound = n & -8;
    for (int i = 0; i < bound; i += 8) {
      DoubleVector low = DoubleVector.fromArray(FOUR, x, i);
      DoubleVector high = DoubleVector.fromArray(FOUR, x, i + 4);
      aLow = low.fma(DoubleVector.fromArray(FOUR, a, i), aLow);
      aHigh = high.fma(DoubleVector.fromArray(FOUR, a, i + 4), aHigh);
      bLow = low.fma(DoubleVector.fromArray(FOUR, b, i), bLow);
      bHigh = high.fma(DoubleVector.fromArray(FOUR, b, i + 4), bHigh);
      cLow = low.fma(DoubleVector.fromArray(FOUR, c, i), cLow);
      cHigh = high.fma(DoubleVector.fromArray(FOUR, c, i + 4), cHigh);
    }
    DoubleVector s = aLow.add(aHigh);
    out[k] =
        dotOfTail(s.reduceLanes(ADD, FIRST_PAIR) + s.reduceLanes(ADD, SECOND_PAIR), x, a, bound, n);
    s = bLow.add(bHigh);
    out[k + 1] =
        dotOfTail(s.reduceLanes(ADD, FIRST_PAIR) + s.reduceLanes(ADD, SECOND_PAIR), x, b, bound, n);
    s = cLow.add(cHigh);
    out[k + 2] =
        dotOfTail(s.reduceLanes(ADD, FIRST_PAIR) + s.reduceLanes(ADD, SECOND_PAIR), x, c, bound, n);
  }

  @Override
  void powerSums(double[] terms, double[] ratios, int n, double[] lanes, double[] out, int offset) {
    if (NARROW) {
      super.powerSums(terms, ratios, n, lanes, out, offset);
      return;
    }
    DoubleVector s0 = DoubleVector.zero(FOUR);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    DoubleVector s4 = s0;
    DoubleVector s5 = s0;
    DoubleVector s6 = s0;
    DoubleVector s7 = s0;
    for (int i = 0; i < n; i += 4) {
      DoubleVector ratio = DoubleVector.fromArray(FOUR, ratios, i);
      DoubleVector term = DoubleVector.fromArray(FOUR, terms, i);
      s0 = s0.add(term);
      term = term.mul(ratio);
      s1 = s1.add(term);
      term = term.mul(ratio);
      s2 = s2.add(term);
      term = term.mul(ratio);
      s3 = s3.add(term);
      term = term.mul(ratio);
      s4 = s4.add(term);
      term = term.mul(ratio);
      s5 = s5.add(term);
      term = term.mul(ratio);
      s6 = s6.add(term);
      term = term.mul(ratio);
      s7 = s7.add(term);
      term.mul(ratio).intoArray(terms, i);
    }
    s0.intoArray(lanes, 0);
    s1.intoArray(lanes, 4);
    s2.intoArray(lanes, 8);
    s3.intoArray(lanes, 12);
    s4.intoArray(lanes, 16);
    s5.intoArray(lanes, 20);
    s6.intoArray(lanes, 24);
    s7.intoArray(lanes, 28);
    foldLanes(lanes, out, offset);
  }
}
