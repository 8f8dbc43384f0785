package io.smclab.bayes;

import static io.smclab.bayes.Posteriors.LEVEL;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smclab.filter.ConditionalFilter;
import io.smclab.method.Method;
import io.smclab.method.Run;
import io.smclab.method.Task;
import io.smclab.model.Cloud;
import io.smclab.model.Step;
import io.smclab.model.TransitionDensity;
import io.smclab.models.LocalLevel;
import io.smclab.random.RandomStream;
import io.smclab.random.StreamKey;
import io.smclab.series.StoredSeries;
import io.smclab.settings.Setting;
import io.smclab.testing.Fixtures;
import io.smclab.testing.MonteCarlo;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Digamma;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class ParticleGibbsTest {
  private static final int LENGTH = 5;
  private static final int ROUNDS = 4;
  private static final double SHAPE = 3;
  private static final Map<String, ?> GAMMA =
      Map.of("gamma", Map.of("shape", SHAPE, "rate", SHAPE));

  /** The parameters, the path and the data of the local level. */
  private record Joint(double[] theta, double[] x, double[] y) {
    static Joint draw(RandomStream random) {
      double[] theta = {random.gamma(SHAPE) / SHAPE, random.gamma(SHAPE) / SHAPE};
      double[] x =
          DoubleStream.iterate(
                  random.normal(), last -> last + random.normal() / Math.sqrt(theta[0]))
              .limit(LENGTH + 1)
              .toArray();
      return new Joint(theta, x, new double[LENGTH]);
    }

    void drawData(RandomStream random) {
      Arrays.setAll(y, t -> x[t + 1] + random.normal() / Math.sqrt(theta[1]));
    }

    // Each is chi-squared on LENGTH degrees of freedom, and independent of its precision.
    double scaledSquares(int which) {
      return theta[which]
          * IntStream.range(0, LENGTH)
              .mapToDouble(t -> Math.pow(x[t + 1] - (which == 0 ? x[t] : y[t]), 2))
              .sum();
    }
  }

  /** Applies a kernel once to a joint draw, in place of a whole run. */
  private record OneStep(Joint joint, Consumer<GibbsChain> kernel) implements Method {
    @Override
    public String name() {
      return "one-step";
    }

    @Override
    public String description() {
      return name();
    }

    @Override
    public Kind kind() {
      return Kind.ESTIMATOR;
    }

    @Override
    public List<Setting<?>> settings() {
      return new ParticleGibbs().settings();
    }

    @Override
    public void run(Run run) {
      GibbsChain chain = new GibbsChain(run);
      chain.placeAt(chain.prior.coordinatesOf(joint.theta()));
      System.arraycopy(joint.x(), 0, chain.path.component(0), 0, LENGTH + 1);
      kernel.accept(chain);
      System.arraycopy(chain.theta, 0, joint.theta(), 0, 2);
      System.arraycopy(chain.path.component(0), 0, joint.x(), 0, LENGTH + 1);
    }
  }

  // Geweke's successive-conditional simulator, in many short chains so that the draws are
  // independent.
  private static List<Joint> simulate(Consumer<GibbsChain> kernel) {
    Map<String, ?> settings =
        Map.of(
            "particles",
            4,
            "burn_in",
            0,
            "priors",
            Map.of("state_precision", GAMMA, "obs_precision", GAMMA));
    return MonteCarlo.replicate(
        1,
        4000,
        key -> {
          RandomStream random = key.stream();
          Joint joint = Joint.draw(random);
          Task task =
              Task.builder(new OneStep(joint, kernel))
                  .model(new LocalLevel())
                  .settings(settings)
                  .length(LENGTH)
                  .build();
          for (int round = 0; round < ROUNDS; round++) {
            joint.drawData(random);
            task.run(StoredSeries.of(joint.y()), key.with(round));
          }
          return joint;
        });
  }

  private static void assertJointLaw(List<Joint> draws) {
    double meanLog = Digamma.value(SHAPE) - Math.log(SHAPE);
    for (int which : new int[] {0, 1}) {
      MonteCarlo.assertMean(
          "scaled squares", MonteCarlo.values(draws, d -> d.scaledSquares(which)), LENGTH);
      MonteCarlo.assertMean(
          "their covariance with the precision",
          MonteCarlo.values(
              draws,
              d -> (d.scaledSquares(which) - LENGTH) * (Math.log(d.theta()[which]) - meanLog)),
          0);
      MonteCarlo.assertMean("precision", MonteCarlo.values(draws, d -> d.theta()[which]), 1);
      MonteCarlo.assertMean(
          "its logarithm", MonteCarlo.values(draws, d -> Math.log(d.theta()[which])), meanLog);
    }
    MonteCarlo.assertMean("x_0 squared", MonteCarlo.values(draws, d -> d.x()[0] * d.x()[0]), 1);
  }

  @Test
  @Tag("slow")
  void anIterationKeepsTheJointLawOfParametersPathAndData() {
    assertJointLaw(
        simulate(
            chain -> {
              chain.iterate(1);
              chain.iterate(2);
            }));
  }

  @Test
  @Tag("slow")
  void thatTestCatchesAPathDrawnUnderThePreviousParameters() {
    List<Joint> draws =
        simulate(
            chain -> {
              double[] previous = chain.theta.clone();
              chain.logLikelihood = chain.evaluate();
              for (int move = 0; move < 5; move++) {
                chain.moveParameters(1);
              }
              chain.step.parameters(previous);
              new ConditionalFilter(new LocalLevel(), chain.series, 4)
                  .sweep(chain.step, chain.path);
            });
    assertThatThrownBy(() -> assertJointLaw(draws)).isInstanceOf(AssertionError.class);
  }

  @Test
  @Tag("slow")
  void everySummaryMatchesTheExactPosterior() {
    Posteriors.assertExact(
        Posteriors.level(40, "particle-gibbs", Map.of("iterations", 6000, "particles", 10)),
        LEVEL.head(40),
        12);
  }

  @Test
  @Tag("slow")
  void soItDoesWhereTheInitialLawDependsOnTheParameter() {
    StoredSeries series = StoredSeries.of(4, 3.5, Double.NaN, 2, 3);
    Posteriors.assertExact(
        Fixtures.task(
            "linear-gaussian",
            Map.of("state_var", 0.6, "obs_var", 1),
            "particle-gibbs",
            Map.of("estimate", "phi"),
            series),
        series,
        12);
  }

  @Test
  void anInitialLawThatDependsOnTheParametersMustHaveADensity() {
    class WithTransition extends UniformNoise implements TransitionDensity {
      @Override
      public void logTransition(Step step, Cloud previous, Cloud current, double[] logDensity) {
        Arrays.fill(logDensity, 0, current.size(), 0);
      }
    }
    StoredSeries series = StoredSeries.of(0.5, 0.2);
    assertThatThrownBy(
            () ->
                new WithTransition()
                    .task(new ParticleGibbs(), Map.of(), series)
                    .run(series, StreamKey.of(1)))
        .hasMessageContaining("needs its density (InitialDensity)");
    assertThatThrownBy(() -> new UniformNoise().task(new ParticleGibbs(), Map.of(), series))
        .hasMessageContaining("needs a transition density");
  }
}
