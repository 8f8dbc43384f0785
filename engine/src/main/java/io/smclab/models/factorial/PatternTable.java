package io.smclab.models.factorial;

import io.smclab.models.internal.PackedCholesky;
import io.smclab.random.RandomStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The on/off patterns met in one sweep, each numbered and factorised once. With the amplitudes
 * integrated out, y ~ N(0, obs_var (I + r W'W)) for the weights W of the k active sources and r =
 * amplitude_var / obs_var. By Woodbury's identity that takes only the k by k matrix I + r W W', so
 * a pattern costs k^3 / 6 once, and k^2 / 2 at each time, whatever the number of channels.
 */
final class PatternTable {
  /** A pattern is a bit set in a long. */
  static final int MOST_SOURCES = Long.SIZE - 1;

  /** The number of the pattern with every source off. */
  static final int SILENCE = 0;

  private static final int UNSEEN = -1;

  private final Map<Long, Integer> numbers = new HashMap<>();
  private final double[][] gram = new double[MOST_SOURCES][MOST_SOURCES];
  private final double[] projections = new double[MOST_SOURCES];
  private final double[] work = new double[MOST_SOURCES];
  private List<Source> sources = List.of();
  private double ratio;
  private double noiseVar;
  private int size;
  private long[] masks = new long[1];
  private int[] offsets = new int[2];
  private double[] logDeterminants = new double[1];
  private double[] factors = new double[1];
  private int[] neighbours = new int[1];

  /** Forgets every pattern, and takes new weights and variances. */
  void reset(List<Source> current, double amplitudeVar, double obsVar) {
    sources = current;
    ratio = amplitudeVar / obsVar;
    noiseVar = obsVar;
    for (int m = 0; m < sources.size(); m++) {
      for (int n = 0; n <= m; n++) {
        gram[m][n] = ratio * dot(sources.get(m).weights, sources.get(n).weights) + (m == n ? 1 : 0);
      }
    }
    numbers.clear();
    size = 0;
    number(0);
  }

  int size() {
    return size;
  }

  long mask(int pattern) {
    return masks[pattern];
  }

  int number(long mask) {
    Integer known = numbers.putIfAbsent(mask, size);
    return known == null ? add(mask) : known;
  }

  /** The pattern with one source switched. */
  int flipped(int pattern, int source) {
    int slot = pattern * sources.size() + source;
    if (neighbours[slot] == UNSEEN) {
      int other = number(masks[pattern] ^ (1L << source));
      neighbours[slot] = other;
    }
    return neighbours[slot];
  }

  private int add(long mask) {
    int active = Long.bitCount(mask);
    int from = offsets[size];
    reserve(from + PackedCholesky.size(active));
    masks[size] = mask;
    int next = from;
    for (long rows = mask; rows != 0; rows &= rows - 1) {
      double[] row = gram[Long.numberOfTrailingZeros(rows)];
      for (long columns = mask & (rows ^ (rows - 1)); columns != 0; columns &= columns - 1) {
        factors[next++] = row[Long.numberOfTrailingZeros(columns)];
      }
    }
    offsets[size + 1] = next;
    logDeterminants[size] = PackedCholesky.factor(factors, from, active);
    Arrays.fill(neighbours, size * sources.size(), (size + 1) * sources.size(), UNSEEN);
    return size++;
  }

  private void reserve(int factorEnd) {
    if (size == masks.length) {
      masks = Arrays.copyOf(masks, 2 * size);
      offsets = Arrays.copyOf(offsets, 2 * size + 1);
      logDeterminants = Arrays.copyOf(logDeterminants, 2 * size);
    }
    if (neighbours.length < masks.length * sources.size()) {
      neighbours = Arrays.copyOf(neighbours, Math.multiplyExact(masks.length, sources.size()));
    }
    if (factors.length < factorEnd) {
      factors = Arrays.copyOf(factors, Math.multiplyExact(2, factorEnd));
    }
  }

  /** Turns to the observation that the next two methods speak of. */
  void observe(double[] y) {
    for (int m = 0; m < sources.size(); m++) {
      projections[m] = dot(sources.get(m).weights, y);
    }
  }

  /** The log of the observation's density under a pattern, over its density under silence. */
  double logLikelihoodRatio(int pattern) {
    int active = project(pattern, 1, work);
    double explained = PackedCholesky.solveLower(factors, offsets[pattern], active, work);
    return (explained * ratio / noiseVar - logDeterminants[pattern]) / 2;
  }

  /** Draws the amplitudes of a pattern's active sources, in their order, given the observation. */
  void drawAmplitudes(int pattern, RandomStream random, double[] amplitudes) {
    int active = project(pattern, ratio, amplitudes);
    PackedCholesky.draw(
        factors, offsets[pattern], active, Math.sqrt(ratio * noiseVar), random, amplitudes);
  }

  private int project(int pattern, double scale, double[] out) {
    int active = 0;
    for (long rest = masks[pattern]; rest != 0; rest &= rest - 1) {
      out[active++] = scale * projections[Long.numberOfTrailingZeros(rest)];
    }
    return active;
  }

  // A plain loop, since there are too few channels for the kernels to pay.
  static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int d = 0; d < x.length; d++) {
      sum += x[d] * y[d];
    }
    return sum;
  }
}
