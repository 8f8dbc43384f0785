package io.smclab.numerics.internal;

import java.util.Arrays;

/**
 * The sums S_c(x_i) = sum_j v_cj exp(-(x_i - m_j)^2 / 2), for several rows c, in linear time.
 *
 * <p>A Gaussian is the convolution of two narrower ones, and the trapezoid rule on that integral
 * converges geometrically: exp(-(x - m)^2 / 2) = h sqrt(2 / pi) sum_k exp(-(x - z_k)^2) exp(-(z_k -
 * m)^2), with z_k = k h. So the sources are spread onto the grid and gathered at the targets. Along
 * a segment of the grid each exponential is a power of one ratio, which makes spreading a set of
 * power sums and gathering a polynomial. The relative error of each term is about 1e-13, and terms
 * below {@link #FLOOR} times their v may be lost.
 */
public final class GaussTransform {
  /** Kernel values below this are not resolved. */
  public static final double FLOOR = 1e-75;

  private static final ScalarKernels KERNELS = Provider.KERNELS;
  private static final double SPACING = 0.4;
  // The integrand is exp(-2 (z - midpoint)^2), which is 1e-14 this far from the midpoint.
  private static final double MARGIN = 4;
  private static final int LONGEST_SEGMENT = 32;
  // Points this far from a segment's centre add nothing to it, and their powers would overflow.
  private static final double REACH = 24;
  private static final double COMPACT_SPAN = 37; // exp(-37^2 / 2) is still a normal number
  private static final double BINARY_UNIT = Math.sqrt(Elementary.LOG2_E / 2);
  private static final double NORMALIZER = SPACING * Math.sqrt(2 / Math.PI);
  private static final double[][] NODE_FACTORS = nodeFactors();

  private final double[] lanes = new double[4 * ScalarKernels.POWERS];
  private final double[] coefficients = new double[LONGEST_SEGMENT];
  private final double[][] someValues = new double[ScalarKernels.GAUSS_ROWS][];
  private final double[][] someSums = new double[ScalarKernels.GAUSS_ROWS][0];
  private final Powers sourcePowers = new Powers();
  private final Powers targetPowers = new Powers();
  private double[] terms = new double[0];
  private double[] sources;
  private double[] targets;
  private int sourceCount;
  private int targetCount;
  private double lowest;
  private double nodes;
  private double span;

  /** A transform with no points yet. */
  public GaussTransform() {}

  // For each length of segment, the part of both Gaussians that depends on the node alone.
  private static double[][] nodeFactors() {
    double[][] factors = new double[LONGEST_SEGMENT + 1][];
    for (int length = ScalarKernels.POWERS;
        length <= LONGEST_SEGMENT;
        length += ScalarKernels.POWERS) {
      factors[length] = new double[length];
      for (int k = 0; k < length; k++) {
        double z = (k - length / 2.0) * SPACING;
        factors[length][k] = NORMALIZER * Elementary.exp(-2 * z * z);
      }
    }
    return factors;
  }

  /** Takes the points, by reference, and returns the number of grid nodes that they need. */
  public double prepare(
      double[] sourcePoints, int sourceSize, double[] targetPoints, int targetSize) {
    sources = sourcePoints;
    targets = targetPoints;
    sourceCount = sourceSize;
    targetCount = targetSize;
    double sourceLow = -KERNELS.max(-1, sources, sourceCount);
    double sourceHigh = KERNELS.max(1, sources, sourceCount);
    double targetLow = -KERNELS.max(-1, targets, targetCount);
    double targetHigh = KERNELS.max(1, targets, targetCount);
    lowest = (sourceLow + targetLow) / 2 - MARGIN;
    nodes = Math.ceil(((sourceHigh + targetHigh) / 2 + MARGIN - lowest) / SPACING) + 1;
    span = Math.max(sourceHigh, targetHigh) - Math.min(sourceLow, targetLow) + 2 * MARGIN;
    return nodes;
  }

  /** Writes {@code sums[c][i]} = S_c(x_i) for the weights {@code values[c][j]}. */
  public void apply(double[][] values, double[][] sums) {
    int padded = (sourceCount + 3) & -4;
    if (terms.length < padded) {
      terms = new double[2 * padded];
    }
    for (double[] sum : sums) {
      Arrays.fill(sum, 0, targetCount, 0);
    }
    int total = ((int) nodes + ScalarKernels.POWERS - 1) & -ScalarKernels.POWERS;
    for (int first = 0; first < total; first += LONGEST_SEGMENT) {
      int length = Math.min(LONGEST_SEGMENT, total - first);
      double centre = lowest + (first + length / 2.0) * SPACING;
      sourcePowers.set(sources, sourceCount, centre, length, span);
      targetPowers.set(targets, targetCount, centre, length, span);
      for (int c = 0; c < values.length; c++) {
        KERNELS.multiply(values[c], sourcePowers.starts, terms, 0, sourceCount);
        Arrays.fill(terms, sourceCount, padded, 0);
        for (int k = 0; k < length; k += ScalarKernels.POWERS) {
          KERNELS.powerSums(terms, sourcePowers.ratios, padded, lanes, coefficients, k);
        }
        KERNELS.multiply(coefficients, NODE_FACTORS[length], coefficients, 0, length);
        KERNELS.addPolynomial(
            coefficients,
            length,
            targetPowers.ratios,
            targetPowers.starts,
            sums[c],
            0,
            targetCount);
      }
    }
  }

  /** Whether the points are close enough together for {@link #applyDirectly}. */
  public boolean isCompact() {
    return span - 2 * MARGIN < COMPACT_SPAN;
  }

  /** The same sums by the double loop, which is faster for a few points. */
  public void applyDirectly(double[][] values, double[][] sums) {
    // Whole vectors of targets, the spare ones repeating the first, since a tail would cost more.
    int padded = (targetCount + 7) & -8;
    if (terms.length < 8 * sourceCount) {
      terms = new double[10 * sourceCount];
    }
    sourcePowers.reserve(sourceCount);
    targetPowers.reserve(padded);
    double[] m = sourcePowers.starts;
    double[] x = targetPowers.starts;
    KERNELS.linear(BINARY_UNIT, sources, 0, m, 0, sourceCount);
    KERNELS.linear(BINARY_UNIT, targets, 0, x, 0, targetCount);
    Arrays.fill(x, targetCount, padded, x[0]);
    for (int first = 0; first < values.length; first += ScalarKernels.GAUSS_ROWS) {
      for (int c = 0; c < ScalarKernels.GAUSS_ROWS; c++) {
        someValues[c] = values[Math.min(first + c, values.length - 1)];
        if (someSums[c].length < padded) {
          someSums[c] = new double[2 * padded];
        }
      }
      KERNELS.gaussSums(m, sourceCount, terms, someValues, x, someSums, 0, padded);
      for (int c = 0; c < ScalarKernels.GAUSS_ROWS && first + c < values.length; c++) {
        System.arraycopy(someSums[c], 0, sums[first + c], 0, targetCount);
      }
    }
  }

  /** exp(-d^2 + 2 d z_k) = start ratio^k, for a point at distance d from a segment's centre. */
  private static final class Powers {
    private double[] starts = new double[0];
    private double[] ratios = new double[0];

    void reserve(int n) {
      if (starts.length < n + 4) {
        starts = new double[2 * n + 4];
        ratios = new double[2 * n + 4];
      }
    }

    void set(double[] points, int n, double centre, int length, double span) {
      reserve(n);
      double half = length / 2.0 * SPACING;
      KERNELS.linear(1, points, -centre, ratios, 0, n);
      KERNELS.quadratic(ratios, -half, -1, half * half, starts, 0, n);
      KERNELS.exp(1, starts, 0, starts, 0, n);
      for (int i = 0; span > REACH && i < n; i++) {
        ratios[i] = ratios[i] > REACH ? REACH : ratios[i];
      }
      KERNELS.exp(2 * SPACING, ratios, 0, ratios, 0, n);
    }
  }
}
