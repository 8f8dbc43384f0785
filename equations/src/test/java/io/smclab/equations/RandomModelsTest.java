package io.smclab.equations;

import static io.smclab.equations.RandomModel.DEEPEST_LAG;
import static org.assertj.core.api.Assertions.assertThat;

import io.smclab.equations.RandomModel.Line;
import io.smclab.equations.RandomModel.Particle;
import io.smclab.model.Cloud;
import io.smclab.model.ParticleParameters;
import io.smclab.model.Step;
import io.smclab.random.StreamKey;
import io.smclab.series.Observation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * The compiled model moves a cloud, and the naive evaluator follows each particle. Formulas and
 * densities must agree, and the draws, standardised by the evaluator, must be standard normal.
 */
class RandomModelsTest {
  private static final int PARTICLES = 11;
  private static final int STEPS = 6;

  private final List<Double> noises = new ArrayList<>();

  @Test
  void agreeWithTheNaiveEvaluator() {
    compare(0, 100);
  }

  @Test
  @Tag("slow")
  void manyMoreAgree() {
    compare(100, 400);
  }

  private void compare(int fromSeed, int toSeed) {
    for (int seed = fromSeed; seed < toSeed; seed++) {
      RandomModel naive = new RandomModel(seed);
      String text = naive.text(new Random(1));
      String shuffled = naive.text(new Random(2));
      EquationModel model = Fixtures.model(text);
      double total = new Pass(naive, model, seed, noises).run();
      assertThat(Fixtures.model(shuffled).fingerprint()).isEqualTo(model.fingerprint());
      assertThat(new Pass(naive, Fixtures.model(shuffled), seed, new ArrayList<>()).run())
          .as(text)
          .isEqualTo(total);
    }
    assertThat(noises).hasSizeGreaterThan(1000);
    Fixtures.assertMean(noises.stream().mapToDouble(z -> z).toArray(), 0);
    Fixtures.assertMean(noises.stream().mapToDouble(z -> z * z).toArray(), 1);
  }

  private static final class Pass {
    private final RandomModel naive;
    private final EquationModel model;
    private final List<Double> noises;
    private final Random random;
    private final Step step;
    private final Observation row;
    private final double[][] theta = new double[4][];
    private final boolean ownParameters;
    private final List<Particle> particles = new ArrayList<>();
    private Cloud cloud;

    Pass(RandomModel naive, EquationModel model, int seed, List<Double> noises) {
      this.naive = naive;
      this.model = model;
      this.noises = noises;
      random = new Random(seed);
      ownParameters = seed % 3 == 0;
      Arrays.setAll(
          theta,
          k ->
              random
                  .doubles(ownParameters && random.nextInt(3) > 0 ? PARTICLES : 1, 0.5, 2)
                  .toArray());
      row = new Observation(model.observationWidth(), 1);
      step = new Step(model, StreamKey.of(seed).stream());
      step.parameters(ownParameters ? model.parameters().typical() : thetaOf(0));
      cloud = new Cloud(model.stateSize(), PARTICLES);
    }

    private double[] thetaOf(int particle) {
      return Arrays.stream(theta).mapToDouble(all -> all[particle % all.length]).toArray();
    }

    double run() {
      ParticleParameters own = (ParticleParameters) model;
      double total = 0;
      for (int t = 1; t <= STEPS; t++) {
        row.time(t);
        row.inputs()[0] = random.nextGaussian();
        Arrays.setAll(row.values(), c -> random.nextInt(4) == 0 ? Double.NaN : random.nextInt(5));
        step.advance(row);
        if (t == 1) {
          start();
        }
        Cloud next = new Cloud(model.stateSize(), PARTICLES);
        double[] density = new double[PARTICLES];
        if (ownParameters) {
          own.sampleTransition(step, theta, cloud, next);
          own.logObservation(step, theta, next, density);
        } else {
          model.sampleTransition(step, cloud, next);
          model.logObservation(step, next, density);
        }
        cloud = next;
        for (int i = 0; i < PARTICLES; i++) {
          follow(i, t);
          assertClose("the density", density[i], density(i));
          total += density[i];
        }
      }
      return total;
    }

    // A start that the cloud does not hold is NaN here, so a comparison fails if it was needed.
    private void start() {
      model.sampleInitial(step, cloud);
      for (int i = 0; i < PARTICLES; i++) {
        Particle particle = new Particle();
        particle.theta = thetaOf(i);
        particle.now = DEEPEST_LAG - 1;
        for (String name : naive.states.keySet()) {
          particle.past.put(name, new ArrayList<>());
          for (int lag = DEEPEST_LAG - 1; lag >= 0; lag--) {
            String time = "[t-" + lag + (naive.substeps > 1 ? "dt]" : "]");
            particle.past.get(name).add(held(lag == 0 ? name : name + time, i));
          }
        }
        particle.past.put("LAGGED", new ArrayList<>(Collections.nCopies(DEEPEST_LAG, 0.5)));
        particle.past.put("u", new ArrayList<>(Collections.nCopies(DEEPEST_LAG, 0.5)));
        particles.add(particle);
      }
    }

    private double held(String name, int i) {
      int component = model.stateNames().indexOf(name);
      return component < 0 ? Double.NaN : cloud.component(component)[i];
    }

    private void follow(int i, int t) {
      Particle particle = particles.get(i);
      particle.time = t;
      particle.past.get("u").add(row.inputs()[0]);
      for (int substep = 1; substep <= naive.substeps; substep++) {
        particle.now++;
        for (Map.Entry<String, Line> state : naive.states.entrySet()) {
          double value = state.getValue().first().at(particle);
          if (substep == naive.substeps) {
            value = take(state.getKey(), state.getValue(), i);
          }
          particle.past.get(state.getKey()).add(value);
        }
      }
      String column = naive.firstColumn();
      boolean drawn = Double.isNaN(row.values()[0]) && model.stateNames().contains(column);
      particle
          .past
          .get("LAGGED")
          .add(drawn ? take(column, naive.observed.get(column), i) : row.values()[0]);
    }

    private double take(String name, Line line, int i) {
      double mean = line.first().at(particles.get(i));
      double sd = RandomModel.sd(line, particles.get(i));
      if (sd == 0) {
        assertClose(name, held(name, i), mean);
      } else {
        noises.add((held(name, i) - mean) / sd);
      }
      return held(name, i);
    }

    private double density(int i) {
      double sum = 0;
      int c = 0;
      for (Line line : naive.observed.values()) {
        double y = row.values()[c++];
        sum += Double.isNaN(y) ? 0 : RandomModel.logDensity(line, particles.get(i), y);
      }
      return sum;
    }

    private void assertClose(String what, double actual, double expected) {
      if (!(Math.abs(actual - expected) <= 1e-9 * (1 + Math.abs(expected)))) {
        throw new AssertionError(
            what
                + " at step "
                + row.time()
                + " is "
                + actual
                + ", not "
                + expected
                + ", in\n"
                + model.text());
      }
    }
  }
}
