package io.smclab.random;

import static io.smclab.numerics.Kernels.at;

import io.smclab.numerics.Kernels;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Poisson and binomial variates whose arguments differ from one draw to the next, so that no table
 * pays: by inversion where the mean is small, and otherwise by transformed rejection.
 */
final class Counts {
  // The rejection methods need a mean of 10.
  private static final double INVERSION_BELOW = 20;
  private static final double LONGEST_PRODUCT = 15;
  private static final double LARGEST_PRODUCT_TRIALS = 1e15;
  private static final double[] RECIPROCALS =
      IntStream.range(0, 128).mapToDouble(k -> 1.0 / k).toArray();

  private Counts() {}

  /** Whether a number is whole, not negative, and small enough to be held exactly. */
  static boolean isCount(double x) {
    return x >= 0 && x <= 0x1p53 && x == Math.rint(x);
  }

  /** Replaces each mean by a Poisson variate. */
  static void poissons(RandomStream random, double[] values, double[][] work, int n) {
    double[] none = work[0];
    double[] uniforms = work[1];
    Kernels.exp(-1, values, 0, none, n);
    random.uniforms(uniforms, n);
    for (int i = 0; i < n; i++) {
      double mean = values[i];
      if (mean >= 0 && mean < INVERSION_BELOW) {
        values[i] = invert(random, uniforms[i], none[i], mean, 0);
      } else {
        values[i] = mean > 0 && mean <= Double.MAX_VALUE ? poisson(random, mean) : Double.NaN;
      }
    }
  }

  static void binomials(
      RandomStream random, double[] trials, double[] chances, double[] out, double[][] work, int n) {
    double[] none = work[0];
    double[] uniforms = work[1];
    chancesOfNone(trials, chances, none, n);
    random.uniforms(uniforms, n);
    for (int i = 0; i < n; i++) {
      double count = at(trials, i);
      double chance = at(chances, i);
      double p = rarer(chance);
      if (!(p >= 0 && isCount(count))) {
        out[i] = Double.NaN;
        continue;
      }
      double rare;
      if (uniforms[i] <= none[i]) {
        rare = 0;
      } else if (count * p < INVERSION_BELOW) {
        double odds = p / (1 - p);
        rare = invert(random, uniforms[i], none[i], count * odds, odds);
        rare = rare > count ? count : rare;
      } else {
        rare = binomial(random, uniforms[i], none[i], count, p);
      }
      out[i] = chance > 0.5 ? count - rare : rare;
    }
  }

  private static double rarer(double chance) {
    return chance > 0.5 ? 1 - chance : chance;
  }

  // (1 - p)^trials for the rarer outcome. The term beside the logarithm undoes the rounding of 1 - p.
  private static void chancesOfNone(double[] trials, double[] chances, double[] out, int n) {
    int distinct = chances.length == 1 ? Math.min(n, 1) : n;
    for (int i = 0; i < distinct; i++) {
      out[i] = 1 - rarer(chances[i]);
    }
    Kernels.log(out, out, distinct);
    for (int i = 0; i < distinct; i++) {
      double p = rarer(chances[i]);
      out[i] += (1 - (1 - p)) - p;
    }
    if (distinct < n) {
      Arrays.fill(out, 1, n, out[0]);
    }
    if (trials.length == 1) {
      Kernels.scale(trials[0], out, out, n);
    } else {
      Kernels.multiply(trials, out, out, n);
    }
    Kernels.exp(out, out, n);
  }

  // Searches upwards in a law with f(k) / f(k - 1) = (rate - (k - 1) fall) / k.
  private static double invert(
      RandomStream random, double uniform, double none, double rate, double fall) {
    // Rounding leaves about 1e-15 of the mass unassigned, and that is drawn again.
    for (double rest = uniform; ; rest = random.uniform()) {
      double mass = none;
      double factor = rate;
      for (int k = 1; k < RECIPROCALS.length; k++) {
        if (rest <= mass) {
          return k - 1;
        }
        rest -= mass;
        mass *= factor * RECIPROCALS[k];
        factor -= fall;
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

  // BTRS of Hormann (1993), "The generation of binomial random variates". The first uniform is
  // known to exceed the chance of none, so the draw is conditional on not being zero.
  private static double binomial(
      RandomStream random, double uniform, double none, double trials, double p) {
    double sd = Math.sqrt(trials * p * (1 - p));
    double b = 1.15 + 2.53 * sd;
    double a = -0.0873 + 0.0248 * b + 0.01 * p;
    for (double v = (uniform - none) / (1 - none); ; v = random.uniform()) {
      double u = random.uniform() - 0.5;
      double edge = 0.5 - Math.abs(u);
      double k = Math.floor((2 * a / edge + b) * u + (trials * p + 0.5));
      if (k < 1 || k > trials) {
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
    if (gap > LONGEST_PRODUCT || trials > LARGEST_PRODUCT_TRIALS) {
      return Kernels.log(height)
          <= Densities.binomialTerm(k, trials - k, p, q)
              - Densities.binomialTerm(mode, trials - mode, p, q);
    }
    double rises = 1;
    double falls = 1;
    double j = Math.min(k, mode);
    for (int left = (int) gap; left > 0; left--) {
      rises *= (trials - j) * p;
      falls *= ++j * q;
    }
    return k > mode ? height * falls <= rises : height * rises <= falls;
  }
}
