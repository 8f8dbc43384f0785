package io.smclab.check;

import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * A known law close to a sample of one component: an atom at each repeated or whole value, and a
 * histogram between the quantiles of the rest.
 */
final class EmpiricalLaw {
  private static final int BINS = 20;

  private final double[] sorted;
  private final Map<Double, Integer> atoms = new HashMap<>();
  private final double[] edges;
  private final double continuousMass;

  EmpiricalLaw(double[] sample) {
    sorted = Arrays.stream(sample).map(x -> x + 0.0).sorted().toArray();
    boolean whole = Arrays.stream(sorted).allMatch(x -> x == Math.rint(x));
    Arrays.stream(sorted).forEach(x -> atoms.merge(x, 1, Integer::sum));
    double[] rest = Arrays.stream(sorted).filter(x -> !whole && atoms.get(x) == 1).toArray();
    boolean continuous = rest.length > BINS;
    if (continuous) {
      atoms.values().removeIf(count -> count == 1);
    }
    edges = new double[continuous ? BINS + 1 : 0];
    Arrays.setAll(edges, b -> rest[b * (rest.length - 1) / BINS]);
    continuousMass = continuous ? (double) rest.length / sorted.length : 0;
  }

  double draw(RandomStream random) {
    double x = sorted[random.index(sorted.length)];
    if (atoms.containsKey(x)) {
      return x;
    }
    int bin = random.index(BINS);
    return edges[bin] + random.uniform() * (edges[bin + 1] - edges[bin]);
  }

  double logDensity(double x) {
    Integer count = atoms.get(x + 0.0);
    if (count != null) {
      return Kernels.log((double) count / sorted.length);
    }
    int bin = below(edges, x) - 1;
    return bin < 0 || bin >= BINS
        ? Double.NEGATIVE_INFINITY
        : Kernels.log(continuousMass / BINS / (edges[bin + 1] - edges[bin]));
  }

  /** Where a value stands in the sample, from -1 to 1. */
  double rank(double x) {
    return 2.0 * below(sorted, x) / sorted.length - 1;
  }

  private static int below(double[] ascending, double x) {
    int found = Arrays.binarySearch(ascending, x);
    return found < 0 ? -found - 1 : found;
  }
}
