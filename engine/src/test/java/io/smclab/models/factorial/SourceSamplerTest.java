package io.smclab.models.factorial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smclab.method.ModelSetup;
import io.smclab.model.SimulatedSeries;
import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;
import io.smclab.random.StreamKey;
import io.smclab.series.Observation;
import io.smclab.series.StoredSeries;
import io.smclab.testing.DenseRegression;
import io.smclab.testing.MonteCarlo;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SourceSamplerTest {
  private static List<Source> sources(int count, int channels, RandomStream random) {
    List<Source> sources = new ArrayList<>();
    for (int m = 0; m < count; m++) {
      Source source = new Source(channels, 0.1 + 0.4 * random.uniform());
      source.drawPersistence(4, 2, random);
      random.normals(source.weights, channels);
      sources.add(source);
    }
    return sources;
  }

  // The density of y under a pattern, from the covariance of the channels.
  private static double logDensity(List<Source> sources, long mask, double obsVar, double[] y) {
    return new DenseRegression(
            (c, d) ->
                (c.equals(d) ? obsVar : 0)
                    + IntStream.range(0, sources.size())
                        .filter(m -> (mask >> m & 1) == 1)
                        .mapToDouble(m -> 2 * sources.get(m).weights[c] * sources.get(m).weights[d])
                        .sum(),
            y)
        .logLikelihood();
  }

  @Property(tries = 50, seed = "1")
  void aPatternsLikelihoodIsTheDenseGaussianOne(@ForAll long seed) {
    RandomStream random = StreamKey.of(seed).stream();
    int channels = 1 + random.index(6);
    List<Source> sources = sources(1 + random.index(9), channels, random);
    double[] y = new double[channels];
    random.normals(y, channels);
    PatternTable table = new PatternTable();
    table.reset(sources, 2, 0.3);
    table.observe(y);
    long mask = 0;
    for (int flips = 0, pattern = PatternTable.SILENCE; flips < 12; flips++) {
      int source = random.index(sources.size());
      mask ^= 1L << source;
      pattern = table.flipped(pattern, source);
      assertThat(table.logLikelihoodRatio(pattern))
          .isCloseTo(
              logDensity(sources, mask, 0.3, y) - logDensity(sources, 0, 0.3, y), within(1e-9));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 7})
  @Tag("slow")
  void theFilterLeavesTheEnumeratedLawOfPathsInvariant(int particles) {
    List<Source> sources = sources(2, 2, StreamKey.of(1).stream());
    double[][] rows = {{1.5, -0.5}, {Double.NaN, Double.NaN}, {-1, 2}};
    double[] exact = new double[64];
    for (int code = 0; code < 64; code++) {
      exact[code] = 1;
      for (int t = 0; t < 3; t++) {
        int before = ((4 * code) >> (2 * t)) & 3;
        int now = (code >> (2 * t)) & 3;
        for (int m = 0; m < 2; m++) {
          Source source = sources.get(m);
          double on = (before >> m & 1) == 1 ? StrictMath.exp(source.logStay) : source.onset;
          exact[code] *= (now >> m & 1) == 1 ? on : 1 - on;
        }
        exact[code] *= t == 1 ? 1 : StrictMath.exp(logDensity(sources, now, 1.5, rows[t]));
      }
    }
    StoredSeries series =
        StoredSeries.of(
            new double[][] {{1.5, Double.NaN, -1}, {-0.5, Double.NaN, 2}}, new double[0][]);
    List<double[]> chains =
        MonteCarlo.replicate(1, 60, key -> shares(sources, series, particles, key));
    for (int code = 0; code < 64; code++) {
      int path = code;
      MonteCarlo.assertMean(
          "path " + code,
          MonteCarlo.values(chains, shares -> shares[path]),
          exact[code] / Kernels.sum(exact, 64));
    }
  }

  private static double[] shares(
      List<Source> sources, StoredSeries series, int particles, StreamKey key) {
    PatternTable table = new PatternTable();
    table.reset(sources, 2, 1.5);
    PatternFilter filter = new PatternFilter(table, new Mixture(series), particles, key.stream());
    long[] path = new long[4];
    double[] shares = new double[64];
    for (int sweep = -200; sweep < 10_000; sweep++) {
      filter.sweep(sources, path.clone(), path);
      shares[(int) (path[1] + 4 * path[2] + 16 * path[3])] += sweep < 0 ? 0 : 1e-4;
    }
    return shares;
  }

  // If all unknowns come from the prior, a posterior draw has the same joint law with y as they do.
  // The simulator cuts the sticks where the sampler slices them, so the two share no code for that.
  @Test
  @Tag("slow")
  void aDrawOfTheSamplerIsExchangeableWithTheTruth() {
    FactorialSources model =
        (FactorialSources)
            ModelSetup.of(
                    new FactorialSources(),
                    Map.of(
                        "channels",
                        2,
                        "concentration",
                        0.8,
                        "weight_var",
                        0.6,
                        "noise_shape",
                        4,
                        "noise_scale",
                        3),
                    Map.of())
                .model();
    List<double[][]> pairs = MonteCarlo.replicate(2, 5000, key -> truthAndDraw(model, key));
    for (int i = 0; i < pairs.get(0)[0].length; i++) {
      int feature = i;
      MonteCarlo.assertMean(
          "feature " + i, MonteCarlo.values(pairs, pair -> pair[1][feature] - pair[0][feature]), 0);
    }
    MonteCarlo.assertMean(
        "sources, which a priori number alpha times a harmonic sum",
        MonteCarlo.values(pairs, pair -> pair[1][0]),
        0.8 * (1 + 1 / 2.0 + 1 / 3.0 + 1 / 4.0));
  }

  private static double[][] truthAndDraw(FactorialSources model, StreamKey key) {
    RandomStream random = key.with(1).stream();
    double trueVar = 3 / random.gamma(4);
    SimulatedSeries simulated =
        new SimulatedSeries(model, new double[] {2, 1, trueVar}, 4, key.with(2));
    double[][] y = {simulated.stored().column(0), simulated.stored().column(1)};
    y[0][1] = Double.NaN;
    y[1][1] = Double.NaN;
    y[0][2] = Double.NaN;
    StoredSeries amplitudes = model.trueSources(simulated);
    SimulatedSeries.Pass pass = simulated.open();
    Observation row = simulated.newObservation();
    double[] signal = new double[5];
    long[] path = new long[5];
    for (int t = 1; pass.next(row); t++) {
      for (int m = 0; m < amplitudes.width(); m++) {
        double amplitude = amplitudes.column(m)[t - 1];
        path[t] |= amplitude == 0 ? 0 : 1L << m;
        signal[t] += amplitude * pass.state()[5 * m + 4];
      }
    }
    double[] truth = features(path, signal, trueVar, y[1]);

    SourceSampler sampler =
        new SourceSampler(
            model.prior(), new Mixture(StoredSeries.of(y, new double[0][])), 5, random);
    double obsVar = 1;
    for (int sweep = 0; sweep < 120; sweep++) {
      sampler.sweep(2, 1, obsVar);
      obsVar = sampler.drawNoiseVariance();
      sampler.impute(obsVar);
    }
    for (int t : new int[] {1, 3, 4}) {
      signal[t] = sampler.amplitudes().signal(sampler.sources(), sampler.path(), t)[1];
    }
    return new double[][] {truth, features(sampler.path(), signal, obsVar, y[1])};
  }

  private static double[] features(long[] path, double[] signal, double obsVar, double[] y) {
    Activity activity = Activity.of(path, PatternTable.MOST_SOURCES);
    return new double[] {
      (double) activity.count(),
      activity.switches(),
      Long.bitCount(path[2]),
      Long.bitCount(path[3] & path[4]),
      Long.bitCount(path[4]) * (StrictMath.log1p(y[3] * y[3]) - 1),
      StrictMath.log(obsVar),
      StrictMath.log1p(signal[1] * signal[1]),
      (y[2] - signal[3]) * (y[2] - signal[3]) / obsVar,
      StrictMath.tanh(signal[4] * y[3])
    };
  }

  @Test
  void theCompleteLikelihoodIsTheSumOfItsDenseTerms() {
    FactorialSources model = new FactorialSources();
    StoredSeries series =
        new SimulatedSeries(model, new double[] {9, 1, 0.5}, 30, StreamKey.of(1)).stored();
    Mixture mixture = new Mixture(series);
    SourceSampler sampler = new SourceSampler(model.prior(), mixture, 50, StreamKey.of(2).stream());
    for (int sweep = 0; sweep < 50; sweep++) {
      sampler.sweep(9, 1, 0.5);
    }
    assertThat(sampler.sources()).isNotEmpty();
    long[] path = sampler.path();
    double sum = 0;
    for (int t = 1; t <= 30; t++) {
      sum += logDensity(sampler.sources(), path[t], 0.5, mixture.row(t));
      for (int m = 0; m < sampler.sources().size(); m++) {
        Source source = sampler.sources().get(m);
        double on = (path[t - 1] >> m & 1) == 1 ? StrictMath.exp(source.logStay) : source.onset;
        sum += StrictMath.log((path[t] >> m & 1) == 1 ? on : 1 - on);
      }
    }
    assertThat(sampler.completeLogLikelihood(0.5)).isCloseTo(sum, within(1e-8));
  }
}
