package io.smclab.numerics.internal;

/**
 * Exp and log from correctly rounded operations alone. The vector kernels repeat these operations
 * in this order, which no library function promises. The polynomials are Chebyshev fits.
 */
public final class Elementary {
  static final double EXPONENT_LIMIT = 1020;
  static final double LOG2_E = 1.4426950408889634;
  static final double LN2 = 0.6931471805599453;
  // Adding this rounds to an integer k, and leaves the exponent field of 2^k in the low bits.
  static final double ROUNDER = 0x1.8p52 + 1023;

  // 2^r for |r| <= 1/2
  static final double E0 = 1.0;
  static final double E1 = 0.69314718055995;
  static final double E2 = 0.24022650695910097;
  static final double E3 = 0.05550410866444772;
  static final double E4 = 0.009618129107606888;
  static final double E5 = 0.0013333558230164974;
  static final double E6 = 0.0001540353044173605;
  static final double E7 = 1.5252657260200837e-05;
  static final double E8 = 1.321544258792169e-06;
  static final double E9 = 1.0208690299958306e-07;
  static final double E10 = 7.072585949269223e-09;

  static final long ONE_BITS = 0x3ff0000000000000L;
  static final long ROOT_HALF_BITS = 0x3fe6a09e667f3bcdL;
  static final long MANTISSA = 0x000fffffffffffffL;
  static final long TWO_52_BITS = 0x4330000000000000L;
  static final double EXPONENT_ORIGIN = 0x1p52 + 1023;

  // (2 atanh(s) / s - 2) / s^2, in s^2, for |s| <= 3 - 2 sqrt(2)
  static final double L0 = 0.666666666666667;
  static final double L1 = 0.39999999999899444;
  static final double L2 = 0.2857142862600327;
  static final double L3 = 0.22222211130259878;
  static final double L4 = 0.18182889455674947;
  static final double L5 = 0.15331710618210773;
  static final double L6 = 0.14616585424888623;

  // sqrt(2) sin(pi a / 2) / a and sqrt(2) cos(pi a / 2), in a^2, for |a| <= 1/2
  static final double S0 = 2.221441469079183;
  static final double S1 = -0.9135311874994271;
  static final double S2 = 0.1127023928582841;
  static final double S3 = -0.006621000189652891;
  static final double S4 = 0.00022689805134235255;
  static final double S5 = -5.089250235931372e-06;
  static final double S6 = 7.967585563362772e-08;
  static final double C0 = 1.414213562373095;
  static final double C1 = -1.7447160499096936;
  static final double C2 = 0.3587428584324977;
  static final double C3 = -0.029505417413671225;
  static final double C4 = 0.0013000298886953307;
  static final double C5 = -3.563837306438805e-05;
  static final double C6 = 6.583583005207542e-07;

  private Elementary() {}

  /** e^x. */
  public static double exp(double x) {
    return exp2(x * LOG2_E);
  }

  /** 2^u, which is zero or infinite beyond the limit, and so never subnormal. */
  static double exp2(double u) {
    if (Math.abs(u) > EXPONENT_LIMIT) {
      return u < 0 ? 0 : Double.POSITIVE_INFINITY;
    }
    double rounded = u + ROUNDER;
    double r = u - (rounded - ROUNDER);
    double r2 = r * r;
    // Even and odd terms apart: two short chains of dependent operations instead of one long one.
    double even =
        Math.fma(
            Math.fma(Math.fma(Math.fma(Math.fma(r2, E10, E8), r2, E6), r2, E4), r2, E2), r2, E0);
    double odd = Math.fma(Math.fma(Math.fma(Math.fma(r2, E9, E7), r2, E5), r2, E3), r2, E1);
    return Math.fma(odd, r, even)
        * Double.longBitsToDouble(Double.doubleToRawLongBits(rounded) << 52);
  }

  /** The natural logarithm, as k ln(2) + 2 atanh((m - 1) / (m + 1)) with x = 2^k m and m near 1. */
  public static double log(double x) {
    if (!(x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE)) {
      // Zeros are common among counts, and StrictMath is a native call.
      return x == 0 ? Double.NEGATIVE_INFINITY : StrictMath.log(x);
    }
    long shifted = Double.doubleToRawLongBits(x) + (ONE_BITS - ROOT_HALF_BITS);
    double k = Double.longBitsToDouble((shifted >>> 52) | TWO_52_BITS) - EXPONENT_ORIGIN;
    double m = Double.longBitsToDouble((shifted & MANTISSA) + ROOT_HALF_BITS);
    double s = (m - 1) / (m + 1);
    double z = s * s;
    double z2 = z * z;
    double even = Math.fma(Math.fma(Math.fma(z2, L6, L4), z2, L2), z2, L0);
    double odd = Math.fma(Math.fma(z2, L5, L3), z2, L1);
    return Math.fma(Math.fma(Math.fma(odd, z, even), z, 2), s, k * LN2);
  }
}
