package io.smclab.numerics.internal;

import static io.smclab.numerics.internal.Lanes.WIDE;
import static io.smclab.numerics.internal.Lanes.WIDTH;

import jdk.incubator.vector.DoubleVector;

/** The vector twins of the element-wise arithmetic. */
abstract class VectorArithmetic extends VectorFunctions {

  @Override
  public void quadratic(
      double[] x, double centre, double a, double b, double[] out, int from, int to) {
    int i = from;
    for (; i <= to - WIDTH; i += WIDTH) {
      DoubleVector d = DoubleVector.fromArray(WIDE, x, i).sub(centre);
      d.mul(d).fma(a, b).intoArray(out, i);
    }
    super.quadratic(x, centre, a, b, out, i, to);
  }

  @Override
  public void linear(double a, double[] x, double b, double[] out, int from, int to) {
    int i = from;
    for (; i <= to - WIDTH; i += WIDTH) {
      DoubleVector.fromArray(WIDE, x, i).fma(a, b).intoArray(out, i);
    }
    super.linear(a, x, b, out, i, to);
  }

  @Override
  public void linear(
      double a,
      double[] x,
      double b,
      double[] y,
      int shift,
      double c,
      double[] out,
      int from,
      int to) {
    int i = from;
    for (; i <= to - WIDTH; i += WIDTH) {
      DoubleVector.fromArray(WIDE, y, shift + i)
          .fma(DoubleVector.broadcast(WIDE, b), DoubleVector.fromArray(WIDE, x, i).fma(a, c))
          .intoArray(out, i);
    }
    super.linear(a, x, b, y, shift, c, out, i, to);
  }

  @Override
  public void addScaled(double a, double[] x, double[] sum, int shift, int from, int to) {
    int i = from;
    for (; i <= to - WIDTH; i += WIDTH) {
      DoubleVector.fromArray(WIDE, x, i)
          .fma(DoubleVector.broadcast(WIDE, a), DoubleVector.fromArray(WIDE, sum, shift + i))
          .intoArray(sum, shift + i);
    }
    super.addScaled(a, x, sum, shift, i, to);
  }

  @Override
  public void addProduct(double a, double[] x, double[] y, double[] sum, int from, int to) {
    int i = from;
    for (; i <= to - WIDTH; i += WIDTH) {
      DoubleVector.fromArray(WIDE, x, i)
          .mul(DoubleVector.fromArray(WIDE, y, i))
          .fma(DoubleVector.broadcast(WIDE, a), DoubleVector.fromArray(WIDE, sum, i))
          .intoArray(sum, i);
    }
    super.addProduct(a, x, y, sum, i, to);
  }

  @Override
  public void multiply(double[] x, double[] y, double[] out, int from, int to) {
    int i = from;
    for (; i <= to - WIDTH; i += WIDTH) {
      DoubleVector.fromArray(WIDE, x, i).mul(DoubleVector.fromArray(WIDE, y, i)).intoArray(out, i);
    }
    super.multiply(x, y, out, i, to);
  }

  @Override
  public void divide(double[] x, double[] y, double[] out, int from, int to) {
    int i = from;
    for (; i <= to - WIDTH; i += WIDTH) {
      DoubleVector.fromArray(WIDE, x, i).div(DoubleVector.fromArray(WIDE, y, i)).intoArray(out, i);
    }
    super.divide(x, y, out, i, to);
  }

  @Override
  void addPolynomial(
      double[] coefficients,
      int count,
      double[] x,
      double[] factor,
      double[] sum,
      int from,
      int to) {
    int i = from;
    for (; i <= to - WIDTH; i += WIDTH) {
      DoubleVector v = DoubleVector.fromArray(WIDE, x, i);
      DoubleVector x2 = v.mul(v);
      DoubleVector x4 = x2.mul(x2);
      DoubleVector p0 = DoubleVector.broadcast(WIDE, 0.0);
      DoubleVector p1 = p0;
      DoubleVector p2 = p0;
      DoubleVector p3 = p0;
      for (int k = count - 4; k >= 0; k -= 4) {
        p0 = p0.fma(x4, DoubleVector.broadcast(WIDE, coefficients[k]));
        p1 = p1.fma(x4, DoubleVector.broadcast(WIDE, coefficients[k + 1]));
        p2 = p2.fma(x4, DoubleVector.broadcast(WIDE, coefficients[k + 2]));
        p3 = p3.fma(x4, DoubleVector.broadcast(WIDE, coefficients[k + 3]));
      }
      p3.fma(v, p2)
          .fma(x2, p1.fma(v, p0))
          .fma(DoubleVector.fromArray(WIDE, factor, i), DoubleVector.fromArray(WIDE, sum, i))
          .intoArray(sum, i);
    }
    super.addPolynomial(coefficients, count, x, factor, sum, i, to);
  }
}
