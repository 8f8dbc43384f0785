package io.smclab.models.factorial;

import io.smclab.model.NumericalFailure;
import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;
import java.util.ArrayList;
import java.util.List;

/** The Gibbs sampler of Algorithm 9 in Lindholm and Lindsten, without its M-step. */
final class SourceSampler {
  private final SourcePrior prior;
  private final Mixture mixture;
  private final RandomStream random;
  private final List<Source> sources = new ArrayList<>();
  private final PatternTable table = new PatternTable();
  private final PatternFilter filter;
  private final Amplitudes amplitudes;
  // Bit m of element t says whether source m is on at time t. All are off at time 0.
  private final long[] path;
  private final long[] proposal;

  SourceSampler(SourcePrior prior, Mixture mixture, int particles, RandomStream random) {
    this.prior = prior;
    this.mixture = mixture;
    this.random = random;
    filter = new PatternFilter(table, mixture, particles, random);
    amplitudes = new Amplitudes(mixture, random);
    path = new long[mixture.length() + 1];
    proposal = new long[path.length];
  }

  List<Source> sources() {
    return sources;
  }

  long[] path() {
    return path;
  }

  Amplitudes amplitudes() {
    return amplitudes;
  }

  /** Draws the sources, their activity, amplitudes and weights, at a given noise variance. */
  void sweep(double beta0, double beta1, double obsVar) {
    double ceiling = sliceCeiling(path);
    addSilentSources(ceiling * random.uniform(), beta0, beta1);
    table.reset(sources, prior.amplitudeVar(), obsVar);
    filter.sweep(sources, path, proposal);
    // Given the slice, a path's density has the factor 1 / ceiling (Teh, Görür and Ghahramani,
    // 2007). The filter leaves it out, and is reversible, so a Metropolis step puts it back.
    if (random.uniform() * sliceCeiling(proposal) < ceiling) {
      System.arraycopy(proposal, 0, path, 0, path.length);
    }
    dropSilentSources();
    drawChains(beta0, beta1);
    table.reset(sources, prior.amplitudeVar(), obsVar);
    amplitudes.draw(table, path);
    amplitudes.drawWeights(sources, path, prior.weightVar(), obsVar);
  }

  // The slice is uniform below the smallest chance of onset in use. Silent sources with a chance
  // above 1 / T hardly exist, so the cap at 1 / T, which is ours, brings about one candidate to
  // each sweep, even from a state with no sources.
  private double sliceCeiling(long[] patterns) {
    double ceiling = 1.0 / mixture.length();
    for (long rest = everOn(patterns); rest != 0; rest &= rest - 1) {
      ceiling = Math.min(ceiling, sources.get(Long.numberOfTrailingZeros(rest)).onset);
    }
    return ceiling;
  }

  private static long everOn(long[] patterns) {
    long used = 0;
    for (long pattern : patterns) {
      used |= pattern;
    }
    return used;
  }

  // The sticks are a Poisson process with intensity alpha / a. Those that stay silent are kept.
  private void addSilentSources(double slice, double beta0, double beta1) {
    for (double onset = prior.nextStick(1, random);
        onset > slice;
        onset = prior.nextStick(onset, random)) {
      if (-random.exponential() < mixture.length() * StrictMath.log1p(-onset)) {
        if (sources.size() == PatternTable.MOST_SOURCES) {
          throw new NumericalFailure(
              "the sampler needs more than "
                  + PatternTable.MOST_SOURCES
                  + " sources at once: lower model_options.concentration, or check that obs_var is not held too low");
        }
        Source source = new Source(mixture.channels(), onset);
        source.drawPersistence(beta0, beta1, random);
        random.addNormals(
            0, source.weights, Math.sqrt(prior.weightVar()), source.weights, mixture.channels());
        sources.add(source);
      }
    }
  }

  private void dropSilentSources() {
    long used = everOn(path);
    for (int m = sources.size() - 1; m >= 0; m--) {
      if ((used >>> m & 1) == 0) {
        sources.remove(m);
        long below = (1L << m) - 1;
        for (int t = 1; t < path.length; t++) {
          path[t] = (path[t] & below) | (path[t] >>> 1 & ~below);
        }
      }
    }
  }

  private void drawChains(double beta0, double beta1) {
    for (int m = 0; m < sources.size(); m++) {
      int[] counts = new int[4];
      for (int t = 1; t < path.length; t++) {
        counts[Switching.transition(path[t - 1], path[t], m)]++;
      }
      sources.get(m).onset = random.beta(counts[0b01], 1.0 + counts[0b00]);
      sources.get(m).drawPersistence(beta0 + counts[0b11], beta1 + counts[0b10], random);
    }
  }

  /** Draws the noise variance, given the latest sweep. */
  double drawNoiseVariance() {
    return prior
        .noise()
        .draw(
            (double) mixture.heardCount() * mixture.channels(),
            amplitudes.residualSquares(sources, path),
            random);
  }

  /** Draws the channels that are missing beside observed ones, given the latest sweep. */
  void impute(double obsVar) {
    amplitudes.impute(sources, path, obsVar);
  }

  /** log p(y, activity | weights, chains, obs_var), with the amplitudes integrated out. */
  double completeLogLikelihood(double obsVar) {
    table.reset(sources, prior.amplitudeVar(), obsVar);
    Switching switching = new Switching(sources);
    double atZero = mixture.channels() * Kernels.logNormalDensity(0, 0, obsVar);
    double sum = 0;
    for (int t = 1; t < path.length; t++) {
      sum += switching.logChance(path[t - 1], path[t]);
      if (mixture.isHeard(t)) {
        double[] y = mixture.row(t);
        table.observe(y);
        sum +=
            atZero
                - PatternTable.dot(y, y) / (2 * obsVar)
                + table.logLikelihoodRatio(table.number(path[t]));
      }
    }
    return sum;
  }
}
