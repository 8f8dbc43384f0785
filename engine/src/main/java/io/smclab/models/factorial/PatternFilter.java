package io.smclab.models.factorial;

import io.smclab.filter.Resampler;
import io.smclab.filter.Resampling;
import io.smclab.model.NumericalFailure;
import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;
import java.util.Arrays;
import java.util.List;

/**
 * The conditional bootstrap filter on on/off patterns. It draws the new path backward, which for a
 * Markov model is the same kernel as ancestor sampling (Lindsten, Jordan and Schön, 2014), and
 * needs no genealogy. So particles with one pattern are weighed and stored once, with their count.
 */
final class PatternFilter {
  private final PatternTable table;
  private final Mixture mixture;
  private final RandomStream random;
  private final Resampler resampler = new Resampler(Resampling.MULTINOMIAL);
  private final int[] particles;
  private final double[] weights;
  private final double[] multiplicities;
  // The distinct patterns of time t are entries starts[t] to starts[t + 1] - 1.
  private final int[] starts;
  private int[] patterns = new int[1];
  private double[] logWeights = new double[1];
  private int[] counts = new int[1];

  PatternFilter(PatternTable table, Mixture mixture, int particleCount, RandomStream random) {
    this.table = table;
    this.mixture = mixture;
    this.random = random;
    particles = new int[particleCount];
    weights = new double[particleCount];
    multiplicities = new double[particleCount];
    starts = new int[mixture.length() + 2];
  }

  /** Draws a path, conditioned on another, for the sources that the table was reset to. */
  void sweep(List<Source> sources, long[] reference, long[] drawn) {
    Flips[] flips = sources.stream().map(Flips::new).toArray(Flips[]::new);
    int free = particles.length - 1;
    patterns[0] = PatternTable.SILENCE;
    logWeights[0] = 0;
    starts[1] = 1;
    for (int t = 1; t <= mixture.length(); t++) {
      int from = starts[t - 1];
      int distinct = starts[t] - from;
      System.arraycopy(logWeights, from, weights, 0, distinct);
      resampler.draw(random, weights, distinct, exponentiate(distinct), particles, free);
      for (int i = 0; i < free; i++) {
        particles[i] = patterns[from + particles[i]];
      }
      for (int m = 0; m < flips.length; m++) {
        flips[m].apply(m, free);
      }
      if (t == 1 || reference[t] != reference[t - 1]) {
        particles[free] = table.number(reference[t]);
      }
      weigh(t);
    }
    drawBackward(new Switching(sources), drawn);
  }

  private void weigh(int time) {
    int from = starts[time];
    if (patterns.length < from + particles.length) {
      patterns = Arrays.copyOf(patterns, Math.multiplyExact(2, from + particles.length));
      logWeights = Arrays.copyOf(logWeights, patterns.length);
    }
    if (counts.length < table.size()) {
      counts = new int[2 * table.size()];
    }
    int end = from;
    for (int i = 0; i < particles.length; ) {
      int pattern = particles[i];
      int first = i;
      while (i < particles.length && particles[i] == pattern) {
        i++;
      }
      if (counts[pattern] == 0) {
        patterns[end++] = pattern;
      }
      counts[pattern] += i - first;
    }
    starts[time + 1] = end;
    for (int k = from; k < end; k++) {
      multiplicities[k - from] = counts[patterns[k]];
      counts[patterns[k]] = 0;
    }
    Kernels.log(multiplicities, multiplicities, end - from);
    System.arraycopy(multiplicities, 0, logWeights, from, end - from);
    if (mixture.isHeard(time)) {
      table.observe(mixture.row(time));
      for (int k = from; k < end; k++) {
        logWeights[k] += table.logLikelihoodRatio(patterns[k]);
      }
    }
  }

  private void drawBackward(Switching switching, long[] drawn) {
    for (int t = mixture.length(); t >= 1; t--) {
      int from = starts[t];
      int distinct = starts[t + 1] - from;
      System.arraycopy(logWeights, from, weights, 0, distinct);
      for (int k = 0; k < distinct && t < mixture.length(); k++) {
        weights[k] += switching.logChance(table.mask(patterns[from + k]), drawn[t + 1]);
      }
      int chosen = random.categorical(weights, distinct, exponentiate(distinct));
      drawn[t] = table.mask(patterns[from + chosen]);
    }
  }

  // Turns log-weights into weights, and returns their total.
  private double exponentiate(int n) {
    Kernels.exp(1, weights, -Kernels.max(weights, n), weights, n);
    double total = Kernels.sum(weights, n);
    if (!(total > 0 && total < Double.POSITIVE_INFINITY)) {
      throw new NumericalFailure(
          "the likelihood of an on/off pattern is not finite: rescale the data to about unit variance");
    }
    return total;
  }

  /**
   * The switches of one source. They are rare, so it leaps geometrically from one particle that may
   * switch to the next, at the larger of its two chances, and thins those down to the right one.
   */
  private final class Flips {
    private final double onset;
    private final double leave;
    private final double larger;
    private final double rate;
    private double next;

    Flips(Source source) {
      onset = source.onset;
      leave = Kernels.exp(source.logLeave);
      larger = Math.max(onset, leave);
      rate = onset > leave ? -StrictMath.log1p(-onset) : -source.logStay;
      next = gap();
    }

    void apply(int source, int count) {
      for (; next < count; next += 1 + gap()) {
        int pattern = particles[(int) next];
        boolean on = (table.mask(pattern) >>> source & 1) == 1;
        if (random.uniform() * larger < (on ? leave : onset)) {
          particles[(int) next] = table.flipped(pattern, source);
        }
      }
      next -= count;
    }

    private double gap() {
      return Math.floor(random.exponential() / rate);
    }
  }
}
