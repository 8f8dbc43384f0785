package io.smclab.smoother;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smclab.model.Cloud;
import io.smclab.model.NumericalFailure;
import io.smclab.model.Step;
import io.smclab.random.RandomStream;
import io.smclab.random.StreamKey;
import io.smclab.series.Observation;
import io.smclab.testing.HeavyTailedNoise;
import io.smclab.testing.MonteCarlo;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BackwardSamplerTest {
  private static final double[] SOURCES =
      IntStream.range(0, 40).mapToDouble(j -> j / 10.0).toArray();
  private static final double[] WEIGHTS = IntStream.range(0, 40).mapToDouble(j -> j % 3).toArray();
  private static final double TARGET = 3;
  private static final int DRAWS = 20_000;

  /** A random walk that overstates its bound, and counts its evaluations. */
  private static final class Walk extends HeavyTailedNoise {
    private final double slack;
    private long evaluations;

    Walk(double slack) {
      this.slack = slack;
    }

    @Override
    public void logTransition(Step step, Cloud previous, Cloud current, double[] logDensity) {
      evaluations += current.size();
      super.logTransition(step, previous, current, logDensity);
    }

    @Override
    public double logTransitionBound(Step step) {
      return super.logTransitionBound(step) + slack;
    }
  }

  private static double[] kernel() {
    double[] law = new double[SOURCES.length];
    Arrays.setAll(law, j -> WEIGHTS[j] * Math.exp(-Math.pow(TARGET - 0.9 * SOURCES[j], 2) / 2));
    double total = Arrays.stream(law).sum();
    return Arrays.stream(law).map(p -> p / total).toArray();
  }

  private static void drawAndCheck(Walk model, BackwardSampler sampler, int[] indices) {
    Step step = new Step(model, StreamKey.of(1).stream());
    step.parameters(new double[] {0.9, 1, 1});
    step.advance(new Observation(1, 0));
    Cloud sources = new Cloud(1, SOURCES.length);
    System.arraycopy(SOURCES, 0, sources.values(), 0, SOURCES.length);
    Cloud targets = new Cloud(1, DRAWS);
    targets.fill(new double[] {TARGET});
    sampler.prepare(sources, WEIGHTS);
    sampler.draw(step, targets, indices);
    assertThat(Arrays.stream(indices).allMatch(j -> WEIGHTS[j] > 0)).isTrue();
    double[] law = kernel();
    for (int cut : new int[] {10, 20, 29, 35, 38}) {
      MonteCarlo.assertMean(
          "the mass below " + cut,
          Arrays.stream(indices).mapToDouble(j -> j < cut ? 1 : 0).toArray(),
          Arrays.stream(law, 0, cut).sum());
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 2, 500})
  void rejectionIsExactAndOfBoundedCostHoweverLooseTheBound(double slack) {
    Walk model = new Walk(slack);
    drawAndCheck(model, new RejectionSampler(model), new int[DRAWS]);
    assertThat(model.evaluations).isLessThanOrEqualTo(DRAWS * (SOURCES.length * 9L / 8));
  }

  @Test
  void aFalseBoundFailsTheRun() {
    Walk model = new Walk(-1);
    assertThatThrownBy(() -> drawAndCheck(model, new RejectionSampler(model), new int[DRAWS]))
        .isInstanceOf(NumericalFailure.class)
        .hasMessageContaining("exceeds its own bound");
  }

  @Test
  void theMetropolisMoveMovesAndKeepsTheBackwardKernel() {
    RandomStream random = StreamKey.of(2).stream();
    double[] law = kernel();
    int[] before =
        IntStream.generate(() -> random.categorical(law, law.length, 1)).limit(DRAWS).toArray();
    int[] after = before.clone();
    Walk model = new Walk(0);
    drawAndCheck(model, new MetropolisSampler(model), after);
    assertThat(IntStream.range(0, DRAWS).filter(i -> before[i] != after[i]).count())
        .isGreaterThan(DRAWS / 3);
  }
}
