package io.smclab.models.factorial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.smclab.method.Estimate;
import io.smclab.method.ModelSetup;
import io.smclab.method.Outcome;
import io.smclab.method.Task;
import io.smclab.model.Constraints;
import io.smclab.model.FreeParameters;
import io.smclab.models.LinearGaussian;
import io.smclab.random.RandomStream;
import io.smclab.random.StreamKey;
import io.smclab.series.StoredSeries;
import io.smclab.testing.DenseRegression;
import io.smclab.testing.Fixtures;
import io.smclab.testing.MonteCarlo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogBeta;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class FactorialSourcesTest {
  // For each source, how often it stayed on and how often it went off.
  private static final int[][] COUNTS = {{40, 2}, {10, 9}, {25, 0}, {3, 5}, {60, 12}};

  private static double[] marginalMaximiser() {
    double[] best =
        DenseRegression.argmax(
            at -> {
              double a = StrictMath.exp(at[0]);
              double b = StrictMath.exp(at[1]);
              return Arrays.stream(COUNTS)
                  .mapToDouble(n -> LogBeta.value(a + n[0], b + n[1]) - LogBeta.value(a, b))
                  .sum();
            },
            0,
            0);
    return Arrays.stream(best).map(StrictMath::exp).toArray();
  }

  private static List<Source> drawn(double[] theta, RandomStream random) {
    List<Source> sources = new ArrayList<>();
    for (int[] n : COUNTS) {
      Source source = new Source(1, 0.1);
      source.drawPersistence(theta[0] + n[0], theta[1] + n[1], random);
      sources.add(source);
    }
    return sources;
  }

  private static Constraints betas(double[] start) {
    return new Constraints(
        FreeParameters.of(new FactorialSources().parameters(), List.of("beta0", "beta1")), start);
  }

  @Test
  void givenTheActivityTheMStepClimbsToTheBetaBinomialMaximiser() {
    double[] theta = {2, 0.1, 1};
    Constraints constraints = betas(theta);
    RandomStream random = StreamKey.of(1).stream();
    for (int k = 0; k < 100; k++) {
      PersistenceFit.maximize(PersistenceFit.integrated(drawn(theta, random)), constraints, theta);
    }
    double[] best = marginalMaximiser();
    assertThat(theta[0]).isCloseTo(best[0], withinPercentage(0.1));
    assertThat(theta[1]).isCloseTo(best[1], withinPercentage(0.1));
  }

  @Property(tries = 300, seed = "1")
  void theMStepRecoversABetaLawFromItsExpectedLogsFromAnyStart(@ForAll long seed) {
    RandomStream random = StreamKey.of(seed).stream();
    double[] shapes =
        DoubleStream.generate(() -> StrictMath.exp(11 * random.uniform() - 4)).limit(4).toArray();
    double both = Digamma.value(shapes[0] + shapes[1]);
    double[] sums = {
      3, 3 * (Digamma.value(shapes[0]) - both), 3 * (Digamma.value(shapes[1]) - both)
    };
    int held = random.index(3);
    double[] theta = {shapes[held == 0 ? 0 : 2], shapes[held == 1 ? 1 : 3], 1};
    List<String> free =
        List.of(List.of("beta1"), List.of("beta0"), List.of("beta0", "beta1")).get(held);
    PersistenceFit.maximize(
        sums,
        new Constraints(FreeParameters.of(new FactorialSources().parameters(), free), theta),
        theta);
    assertThat(theta[0]).isCloseTo(shapes[0], withinPercentage(0.1));
    assertThat(theta[1]).isCloseTo(shapes[1], withinPercentage(0.1));
  }

  @Test
  void theIntegratedStatisticsAreTheMeanOfTheSampledOnes() {
    double[] theta = {2, 0.1, 1};
    double[] exact = PersistenceFit.integrated(drawn(theta, StreamKey.of(1).stream()));
    List<double[]> draws =
        MonteCarlo.replicate(1, 5000, key -> PersistenceFit.sampled(drawn(theta, key.stream())));
    MonteCarlo.assertMean("log b", MonteCarlo.values(draws, sums -> sums[1]), exact[1]);
    MonteCarlo.assertMean("log (1 - b)", MonteCarlo.values(draws, sums -> sums[2]), exact[2]);
  }

  @Test
  void withNoSourceOrOneDrawThereIsNothingToMaximise() {
    double[] theta = {2, 0.1, 1};
    List<Source> sources = drawn(theta, StreamKey.of(1).stream());
    for (int count = 0; count <= 1; count++) {
      PersistenceFit.maximize(
          PersistenceFit.sampled(sources.subList(0, count)), betas(theta), theta);
      assertThat(theta).containsExactly(2, 0.1, 1);
    }
  }

  @Property(tries = 200, seed = "1")
  void theAssignmentIsAsCheapAsTheBestPermutation(@ForAll long seed) {
    RandomStream random = StreamKey.of(seed).stream();
    int n = random.index(7);
    int[][] costs = new int[n][n];
    Arrays.stream(costs).forEach(row -> Arrays.setAll(row, j -> random.index(12)));
    int[] columns = Assignment.cheapest(costs);
    assertThat(columns).doesNotHaveDuplicates();
    assertThat(IntStream.range(0, n).map(i -> costs[i][columns[i]]).sum())
        .isEqualTo(cheapest(costs, 0));
  }

  private static int cheapest(int[][] costs, int taken) {
    return IntStream.range(0, costs.length)
        .filter(j -> (taken >> j & 1) == 0)
        .map(j -> costs[Integer.bitCount(taken)][j] + cheapest(costs, taken | 1 << j))
        .min()
        .orElse(0);
  }

  @Test
  void theErrorCountsMissedAndSpuriousSourcesUnderTheBestMatching() {
    Activity truth =
        Activity.of(
            StoredSeries.of(new double[][] {{1, -2, 0, 0, 3}, {0, 0, 1, 1, 0}}, new double[0][]),
            5);
    assertThat(truth.switches()).isEqualTo(5);
    assertThat(Activity.of(new long[] {0, 2, 2, 1, 1, 2}, 2).error(truth)).isZero();
    assertThat(Activity.of(new long[] {0, 0, 0, 1, 1, 0}, 1).error(truth)).isEqualTo(0.3);
    assertThat(Activity.of(new long[] {0, 2, 2, 5, 1, 0}, 3).error(truth)).isEqualTo(0.2);
  }

  @Test
  void theReportedSpellsRebuildTheActivityAndItsError() {
    Task task =
        Fixtures.builder("factorial-sources", "empirical-bayes")
            .parameters(Map.of("beta0", 20, "beta1", 2))
            .settings(Map.of("iterations", 60))
            .length(100)
            .build();
    Outcome outcome = task.run(task.setup().simulate(100, StreamKey.of(1)), StreamKey.of(2));
    Set<List<Integer>> found = cells(outcome, "");
    Set<List<Integer>> truth = cells(outcome, "true_");
    long common = found.stream().filter(truth::contains).count();
    assertThat(common).isPositive();
    assertThat(
            (double) (found.size() + truth.size() - 2 * common)
                / (outcome.value("length") * outcome.value("true_sources")))
        .isCloseTo(outcome.value("activity_error"), within(1e-12));
  }

  private static Set<List<Integer>> cells(Outcome outcome, String prefix) {
    Set<List<Integer>> cells = new HashSet<>();
    for (Estimate first : outcome.estimates()) {
      Matcher spell = Pattern.compile(prefix + "first_on\\[(\\d+),\\d+]").matcher(first.quantity());
      if (spell.matches()) {
        IntStream.rangeClosed(
                (int) first.value(), (int) outcome.value(first.quantity().replace("first", "last")))
            .forEach(t -> cells.add(List.of(Integer.valueOf(spell.group(1)), t)));
      }
    }
    return cells;
  }

  @Test
  void refusesTrueSourcesThatDoNotCoverTheSeries() {
    Task task =
        Fixtures.builder("factorial-sources", "empirical-bayes")
            .modelOptions(Map.of("channels", 1))
            .length(3)
            .build();
    StoredSeries series = StoredSeries.of(1, 2, 3);
    assertThatThrownBy(
            () -> task.run(series.withTestRecord(StoredSeries.of(1, 0)), StreamKey.of(1)))
        .hasMessageContaining("each of the 3 steps, but it has 2 rows");
    assertThatThrownBy(
            () ->
                task.run(series.withTestRecord(StoredSeries.of(1, Double.NaN, 0)), StreamKey.of(1)))
        .hasMessageContaining("true source 1 is missing at step 2");
  }

  @Test
  void aloneTakesATestRecordOfAnotherWidth() {
    StoredSeries series =
        StoredSeries.of(1, 2)
            .withTestRecord(StoredSeries.of(new double[][] {{1, 0}, {1, 1}}, new double[0][]));
    Task task =
        Fixtures.builder("factorial-sources", "empirical-bayes")
            .modelOptions(Map.of("channels", 1))
            .length(2)
            .build();
    assertThat(task.run(series, StreamKey.of(1)).value("true_sources")).isEqualTo(2);
    assertThatThrownBy(
            () -> ModelSetup.of(new LinearGaussian(), Map.of(), Map.of()).checkShape(series))
        .hasMessageContaining("the test record must have as many observed columns");
  }

  @Test
  @Tag("slow")
  void separatesFiveSpeakers() {
    StoredSeries series =
        columns("cocktail5-mics.csv", "mic", 10)
            .withTestRecord(columns("cocktail5-sources.csv", "s", 5));
    Task task =
        Fixtures.task(
            "factorial-sources",
            Map.of(),
            "empirical-bayes",
            Map.of("iterations", 600, "particles", 300),
            series);
    for (Outcome outcome : MonteCarlo.replicate(1, 2, key -> task.run(series, key))) {
      assertThat(outcome.value("sources")).isBetween(5.0, 6.0);
      assertThat(outcome.value("activity_error")).isLessThanOrEqualTo(0.12);
    }
  }

  private static StoredSeries columns(String file, String prefix, int count) {
    return StoredSeries.of(
        IntStream.rangeClosed(1, count)
            .mapToObj(c -> Fixtures.data(file, prefix + c))
            .toArray(double[][]::new),
        new double[0][]);
  }
}
