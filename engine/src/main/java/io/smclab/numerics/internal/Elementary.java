package io.smclab.numerics.internal;

/**
 * Exp and log from correctly rounded operations alone. The vector kernels repeat these operations
 * in this order, which no library function promises. The polynomials are Chebyshev fits.
 */
public final class Elementary {
  static final double EXP_LOWEST = -708;
  static final double EXP_HIGHEST = 709;
  static final double LOG2_E = 1.4426950408889634;
  static final double LN2 = 0.6931471805599453;
  static final double LN2_REST = 2.3190468138462996e-17;
  // Adding this rounds to an integer k, and leaves the exponent field of 2^k in the low bits.
  static final double ROUNDER = 0x1.8p52 + 1023;

  // (e^r - 1 - r) / r^2 for |r| <= ln(2) / 2
  static final double E0 = 0.5000000000000001;
  static final double E1 = 0.16666666666666669;
  static final double E2 = 0.04166666666662413;
  static final double E3 = 0.008333333333330062;
  static final double E4 = 0.0013888888917213717;
  static final double E5 = 0.00019841269863053618;
  static final double E6 = 2.4801521295954376e-05;
  static final double E7 = 2.7557268459997064e-06;
  static final double E8 = 2.7620088445409746e-07;
  static final double E9 = 2.510038549551032e-08;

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

  /** e^x, flushed to zero where it would be subnormal. */
  public static double exp(double x) {
    if (x < EXP_LOWEST) {
      return 0;
    }
    if (x > EXP_HIGHEST) {
      return Double.POSITIVE_INFINITY;
    }
    double rounded = Math.fma(x, LOG2_E, ROUNDER);
    double k = rounded - ROUNDER;
    double r = Math.fma(k, -LN2_REST, Math.fma(k, -LN2, x));
    double r2 = r * r;
    // Even and odd terms apart: two short chains of dependent operations instead of one long one.
    double even = Math.fma(Math.fma(Math.fma(Math.fma(r2, E8, E6), r2, E4), r2, E2), r2, E0);
    double odd = Math.fma(Math.fma(Math.fma(Math.fma(r2, E9, E7), r2, E5), r2, E3), r2, E1);
    double power = Double.longBitsToDouble(Double.doubleToRawLongBits(rounded) << 52);
    return Math.fma(Math.fma(Math.fma(odd, r, even), r2, r), power, power);
  }

  /** The natural logarithm, as k ln(2) + 2 atanh((m - 1) / (m + 1)) with x = 2^k m and m near 1. */
  public static double log(double x) {
    if (!(x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE)) {
      return StrictMath.log(x);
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
