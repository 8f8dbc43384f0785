package io.smclab.smoother;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smclab.filter.FilterOptions;
import io.smclab.filter.ParticleFilter;
import io.smclab.filter.Resampling;
import io.smclab.filter.Smoother;
import io.smclab.model.AdditiveFunctional;
import io.smclab.model.Step;
import io.smclab.model.Sums;
import io.smclab.models.LinearGaussian;
import io.smclab.random.RandomStream;
import io.smclab.random.StreamKey;
import io.smclab.series.Observation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class FixedLagSmootherTest {
  /** The definition, with every particle's whole history copied at every step. */
  private static final class WholeHistories {
    private final List<double[]> estimates = new ArrayList<>();
    private final List<Double> discounts = new ArrayList<>();
    private List<List<double[]>> histories;

    void follow(Step step, ParticleFilter filter, AdditiveFunctional functional, int lag) {
      int n = filter.current().size();
      double[][] terms = new double[4][n];
      functional.add(step, filter.parents(), filter.current().cloud(), terms);
      List<List<double[]>> next = new ArrayList<>();
      for (int i = 0; i < n; i++) {
        next.add(
            new ArrayList<>(step.isFirst() ? List.of() : histories.get(filter.ancestors()[i])));
        next.get(i).add(new double[] {terms[0][i], terms[1][i], terms[2][i], terms[3][i]});
      }
      histories = next;
      estimates.add(new double[4]);
      discounts.add(1.0);
      for (int t = Math.max(0, estimates.size() - 1 - lag); t < estimates.size(); t++) {
        for (int k = 0; k < 4; k++) {
          double[] values = new double[n];
          for (int i = 0; i < n; i++) {
            values[i] = histories.get(i).get(t)[k];
          }
          estimates.get(t)[k] = filter.current().average(values);
        }
      }
    }

    double sum(int k) {
      return IntStream.range(0, estimates.size())
          .mapToDouble(t -> discounts.get(t) * estimates.get(t)[k])
          .sum();
    }
  }

  @Property(tries = 60, seed = "1")
  void equalsItsDefinitionAtEveryStepWhateverTheSizesAndDiscounts(
      @ForAll @IntRange(max = 12) int lag, @ForAll boolean alwaysResample, @ForAll long seed) {
    LinearGaussian model = new LinearGaussian();
    ParticleFilter filter =
        new ParticleFilter(
            model,
            new FilterOptions(
                FilterOptions.Kind.BOOTSTRAP, Resampling.MULTINOMIAL, alwaysResample ? 1 : 0.5),
            5);
    Smoother smoother = new FixedLagSmoother(filter, model.statistics(), lag);
    RandomStream random = StreamKey.of(seed).stream();
    Step step = new Step(model, random);
    step.parameters(new double[] {0.9, 0.5, 1});
    Observation row = new Observation(1, 0);
    Sums sums = new Sums(4);
    for (int pass = 0; pass < 2; pass++) {
      WholeHistories definition = new WholeHistories();
      step.start();
      for (int t = 1 + random.index(40); t > 0; t--) {
        row.values()[0] = random.index(8) == 0 ? Double.NaN : random.normal();
        step.advance(row);
        if (random.index(4) == 0) {
          smoother.resize(1 + random.index(30));
        }
        smoother.advance(step);
        definition.follow(step, filter, model.statistics(), lag);
        double factor = random.index(10) == 0 ? 0 : 0.9;
        smoother.discount(factor);
        definition.discounts.replaceAll(discount -> discount * factor);
        smoother.read(sums);
        for (int k = 0; k < 4; k++) {
          assertThat(sums.get(k)).isCloseTo(definition.sum(k), within(1e-11));
        }
      }
    }
  }
}
