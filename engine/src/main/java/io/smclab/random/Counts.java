package io.smclab.random;

import static io.smclab.numerics.Kernels.at;
import static io.smclab.numerics.internal.ScalarSampling.LONGEST_SEARCH;

import io.smclab.numerics.Kernels;
import io.smclab.numerics.internal.Provider;
import java.util.Arrays;

/**
 * Poisson and binomial variates whose arguments differ from one draw to the next, so that no table
 * pays: by inversion where the mean is small, and otherwise by transformed rejection.
 */
final class Counts {
  private static final double INVERSION_BELOW = 150;

  private Counts() {}

  /** Whether a number is whole, not negative, and small enough to be held exactly. */
  static boolean isCount(double x) {
    return x >= 0 && x <= 0x1p53 && x == Math.rint(x);
  }

  /** Draws Poisson variates. The means may be in the last row of the work, which is left alone. */
  static void poissons(RandomStream random, double[] means, double[] out, double[][] work, int n) {
    double[] rise = work[1];
    for (int i = 0; i < n; i++) {
      rise[i] = means[i] >= 0 && means[i] < INVERSION_BELOW ? means[i] : 0;
    }
    Kernels.exp(-1, rise, 0, work[0], n);
    Arrays.fill(work[2], 0, n, 0);
    invert(random, out, work, n);
    for (int i = 0; i < n; i++) {
      double mean = means[i];
      if (mean != rise[i]) {
        out[i] = mean > 0 && mean <= Double.MAX_VALUE ? poisson(random, mean) : Double.NaN;
      }
    }
  }

  static void binomials(
      RandomStream random,
      double[] trials,
      double[] chances,
      double[] out,
      double[][] work,
      int n) {
    double[] counts = spread(trials, work[1], n);
    double[] rare = spread(chances, work[2], n);
    boolean plain = arePlain(counts, rare, work[0], n);
    if (!plain) {
      // What is not to be inverted becomes a draw of no trials.
      for (int i = 0; i < n; i++) {
        double p = rarer(rare[i]);
        boolean small = p >= 0 && isCount(counts[i]) && counts[i] * p < INVERSION_BELOW;
        counts[i] = small ? counts[i] : 0;
        rare[i] = small ? p : 0;
      }
    }
    describeBinomials(counts, rare, work[0], chances.length == 1 && plain, n);
    invert(random, out, work, n);
    for (int i = 0; !plain && i < n; i++) {
      double count = at(trials, i);
      double chance = at(chances, i);
      double p = rarer(chance);
      double drawn = out[i];
      if (!(p >= 0 && isCount(count))) {
        drawn = Double.NaN;
      } else if (count * p >= INVERSION_BELOW) {
        drawn = binomial(random, count, p);
      }
      out[i] = chance > 0.5 ? count - drawn : drawn;
    }
  }

  private static double[] spread(double[] argument, double[] into, int n) {
    if (argument.length == 1) {
      Arrays.fill(into, 0, n, argument[0]);
    } else {
      System.arraycopy(argument, 0, into, 0, n);
    }
    return into;
  }

  private static double rarer(double chance) {
    return chance > 0.5 ? 1 - chance : chance;
  }

  // Whether all are valid and can be inverted as they are. Each fault is a sum of terms |x| - x.
  private static boolean arePlain(double[] counts, double[] chances, double[] faults, int n) {
    for (int i = 0; i < n; i++) {
      double room = 0.5 - chances[i];
      faults[i] = (Math.abs(room) - room) + (Math.abs(chances[i]) - chances[i]);
    }
    for (int i = 0; i < n; i++) {
      faults[i] += Math.abs((Math.abs(counts[i]) + 0x1p52) - 0x1p52 - counts[i]);
    }
    if (Kernels.sum(faults, n) != 0 || Kernels.max(counts, n) >= 0x1p52) {
      return false;
    }
    Kernels.multiply(counts, chances, faults, n);
    return Kernels.max(faults, n) < INVERSION_BELOW;
  }

  // Writes (1 - p)^trials, and turns the trials and chances into the search's rise and fall.
  private static void describeBinomials(
      double[] trials, double[] p, double[] none, boolean shared, int n) {
    if (shared && n > 0) {
      Arrays.fill(none, 0, n, Kernels.log(1 - p[0]));
    } else {
      Kernels.linear(-1, p, 1, none, n);
      Kernels.log(none, none, n);
    }
    for (int i = 0; i < n; i++) {
      // The term beside the logarithm undoes the rounding of 1 - p.
      none[i] = trials[i] * (none[i] + ((1 - (1 - p[i])) - p[i]));
    }
    Kernels.exp(none, none, n);
    for (int i = 0; i < n; i++) {
      p[i] /= 1 - p[i];
    }
    Kernels.linear(1, trials, 1, trials, n);
    Kernels.multiply(trials, p, trials, n);
  }

  private static void invert(RandomStream random, double[] out, double[][] work, int n) {
    random.uniforms(out, n);
    Provider.SAMPLING.invertCounts(out, work[0], work[1], work[2], 0, n);
    // Rounding leaves up to 1e-13 of the mass unassigned, and that is drawn again.
    for (int i = 0; Kernels.max(out, n) == LONGEST_SEARCH; i = (i + 1) % n) {
      if (out[i] == LONGEST_SEARCH) {
        out[i] = random.uniform();
        Provider.SAMPLING.invertCounts(out, work[0], work[1], work[2], i, i + 1);
      }
    }
  }

  // PTRS of Hormann (1993), "The transformed rejection method for generating Poisson variables".
  private static double poisson(RandomStream random, double mean) {
    double b = 0.931 + 2.53 * Math.sqrt(mean);
    double a = -0.059 + 0.02483 * b;
    while (true) {
      double u = random.uniform() - 0.5;
      double v = random.uniform();
      double edge = 0.5 - Math.abs(u);
      double k = Math.floor((2 * a / edge + b) * u + mean + 0.43);
      if (edge >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) {
        return k;
      }
      if (k >= 0 && (edge >= 0.013 || v <= edge)) {
        double height = v * (1.1239 + 1.1328 / (b - 3.4)) / (a / (edge * edge) + b);
        if (Kernels.log(height) <= Densities.poissonTerm(k, mean)) {
          return k;
        }
      }
    }
  }

  // BTRS of Hormann (1993), "The generation of binomial random variates".
  private static double binomial(RandomStream random, double trials, double p) {
    double sd = Math.sqrt(trials * p * (1 - p));
    double b = 1.15 + 2.53 * sd;
    double a = -0.0873 + 0.0248 * b + 0.01 * p;
    while (true) {
      double u = random.uniform() - 0.5;
      double v = random.uniform();
      double edge = 0.5 - Math.abs(u);
      double k = Math.floor((2 * a / edge + b) * u + (trials * p + 0.5));
      if (k < 0 || k > trials) {
        continue;
      }
      if (edge >= 0.07 && v * b <= 0.92 * b - 4.2) {
        return k;
      }
      double square = edge * edge;
      double height = v * (2.83 * b + 5.1) * sd * square / (b * (a + b * square));
      if (isUnderBinomial(height, k, trials, p)) {
        return k;
      }
    }
  }

  // Whether a height is at most f(k) / f(mode).
  static boolean isUnderBinomial(double height, double k, double trials, double p) {
    double mode = Math.floor((trials + 1) * p);
    double gap = Math.abs(k - mode);
    double q = 1 - p;
    double variance = trials * p * q;
    if (gap < variance / 2 - 1) {
      // The normal approximation, and the bound on its error of Kachitvichyanukul and Schmeiser.
      double precision = 1 / variance;
      double excess = Kernels.log(height) + 0.5 * gap * gap * precision;
      double bound = gap * precision * (((gap / 3 + 0.625) * gap + 1.0 / 6) * precision + 0.5);
      if (Math.abs(excess) > bound) {
        return excess < 0;
      }
    }
    return Kernels.log(height)
        <= Densities.binomialTerm(k, trials - k, p, q)
            - Densities.binomialTerm(mode, trials - mode, p, q);
  }
}
