package io.smclab.execution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smclab.store.CellEntry;
import io.smclab.study.Precision;
import io.smclab.summary.Shortfalls;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rule of {@code precision}, on simulated errors whose MSE is 1. */
class RoundsTest {
  private static final CellEntry CELL =
      new CellEntry(
          "a",
          "a",
          "a",
          null,
          "toy",
          new TreeMap<>(),
          1,
          "a",
          List.of(1L),
          "truth",
          null,
          null,
          null);

  private record Size(int sizingRuns, int replications) {}

  /** A study's MSE, and its standard error. */
  private record Found(double mse, double mcse) {
    static Found of(DoubleSupplier errors, int n) {
      double[] squares = DoubleStream.generate(errors).limit(n).map(e -> e * e).toArray();
      double mse = Arrays.stream(squares).sum() / n;
      double spread = Arrays.stream(squares).map(s -> (s - mse) * (s - mse)).sum();
      return new Found(mse, Math.sqrt(spread / (n - 1) / n));
    }
  }

  /** Student's t, or the Gaussian for 0 degrees of freedom. */
  private static DoubleSupplier errors(int freedom, long seed) {
    Random random = new Random(seed);
    if (freedom == 0) {
      return random::nextGaussian;
    }
    return () -> {
      double chiSquare = 0;
      for (int i = 0; i < freedom; i++) {
        double z = random.nextGaussian();
        chiSquare += z * z;
      }
      return random.nextGaussian() * Math.sqrt((freedom - 2) / chiSquare);
    };
  }

  private static Size choose(Precision precision, DoubleSupplier errors) {
    Rounds rounds = new Rounds(List.of(CELL), precision);
    double[] drawn = {};
    while (!rounds.isSettled()) {
      int more = rounds.sizingRuns()[0] - drawn.length;
      drawn =
          DoubleStream.concat(Arrays.stream(drawn), DoubleStream.generate(errors).limit(more))
              .toArray();
      rounds.advance(List.of(Shortfalls.of(drawn, rounds.toJudge()[0], precision)));
    }
    return new Size(drawn.length, rounds.replications()[0]);
  }

  private static double coverage(List<Found> studies) {
    return studies.stream().filter(s -> Math.abs(s.mse() - 1) <= 1.96 * s.mcse()).count()
        / (double) studies.size();
  }

  // Squared errors have variance 2, or 5 under t(6), so 50 or 125 of them give the target exactly.
  @ParameterizedTest
  @CsvSource({"0, 50, 0.05", "6, 125, 0.2"})
  @Tag("slow")
  void theMseIsUnbiasedAndCoversAsAtAFixedSize(int freedom, int exact, double mostMissed) {
    int count = 20_000;
    Precision precision = new Precision("mse", List.of(), 0.2, 20, 100_000);
    DoubleSupplier errors = errors(freedom, 1);
    List<Size> sizes = IntStream.range(0, count).mapToObj(s -> choose(precision, errors)).toList();
    List<Found> studies =
        sizes.stream().map(size -> Found.of(errors, size.replications())).toList();
    int usual = sizes.stream().mapToInt(Size::replications).sorted().toArray()[count / 2];
    double atUsual = coverage(sizes.stream().map(size -> Found.of(errors, usual)).toList());
    double atExact = coverage(sizes.stream().map(size -> Found.of(errors, exact)).toList());
    double bias = studies.stream().mapToDouble(Found::mse).sum() / count - 1;
    double biasMcse =
        Math.sqrt(studies.stream().mapToDouble(s -> s.mcse() * s.mcse()).sum()) / count;
    double missed = studies.stream().filter(s -> s.mcse() > 0.2).count() / (double) count;
    System.out.printf(
        Locale.ROOT,
        "freedom %d: bias %.4f (%.4f), coverage %.3f, against %.3f at the median size %d and %.3f at %d; mean size %.0f after %.0f sizing runs; target missed in %.3f%n",
        freedom,
        bias,
        biasMcse,
        coverage(studies),
        atUsual,
        usual,
        atExact,
        exact,
        sizes.stream().mapToDouble(Size::replications).sum() / count,
        sizes.stream().mapToDouble(Size::sizingRuns).sum() / count,
        missed);
    assertThat(Math.abs(bias)).isLessThan(Math.min(0.02, 3.9 * biasMcse));
    assertThat(coverage(studies)).isCloseTo(atUsual, within(0.03)).isGreaterThan(atExact - 0.03);
    assertThat(missed).isLessThan(mostMissed);
  }

  @ParameterizedTest
  @CsvSource({
    "mean, 0.1",
    "bias, 0.1",
    "variance, 0.2",
    "mse, 0.2",
    "rmse, 0.1",
    "mae, 0.06",
    "coverage, 0.02"
  })
  void everyMeasureUsuallyMeetsItsTargetWithoutWaste(String measure, double target) {
    Precision precision = new Precision(measure, List.of(), target, 2, 100_000);
    DoubleSupplier errors = errors(0, 2);
    double[] ratios = new double[100];
    for (int s = 0; s < ratios.length; s++) {
      int n = choose(precision, errors).replications();
      double[] sample = DoubleStream.generate(errors).limit(n).toArray();
      ratios[s] = Shortfalls.of(sample, n, precision).worstMcse() / target;
    }
    Arrays.sort(ratios);
    // At a rate of 5%, 16 misses in 100 have a chance under 1e-4.
    assertThat(ratios[84]).isLessThanOrEqualTo(1);
    assertThat(ratios[50]).isGreaterThan(0.5);
  }

  @Test
  void aMissedTargetIsNamedWithANumberThatMeetsIt() {
    Precision precision = new Precision("bias", List.of(), 0.1, 20, 5000);
    double[] errors = DoubleStream.generate(errors(0, 4)).limit(5000).toArray();
    Rounds rounds = new Rounds(List.of(CELL), precision);
    rounds.advance(List.of(Shortfalls.of(new double[20], 20, precision)));
    List<String> lines =
        rounds.warnings(rounds.replications(), List.of(Shortfalls.of(errors, 20, precision)));
    assertThat(lines).singleElement().asString().contains("not met for a", "min_replications");
    int cure = Integer.parseInt(lines.get(0).replaceAll("\\D", ""));
    assertThat(Shortfalls.of(errors, cure, precision).worstMcse()).isLessThan(0.1);
  }

  // So a folder that is extended ends with the runs of a fresh one.
  @Property(seed = "3", tries = 150)
  void aStricterPrecisionNeverChoosesFewer(
      @ForAll long seed,
      @ForAll @DoubleRange(min = 0.1, max = 2) double target,
      @ForAll @IntRange(min = 2, max = 100) int least,
      @ForAll @IntRange(max = 500) int room) {
    int most = least + room;
    int loose =
        choose(new Precision("mse", List.of(), target, least, most), errors(6, seed))
            .replications();
    assertThat(loose).isBetween(least, most);
    assertThat(
            List.of(
                new Precision("mse", List.of(), 0.9 * target, least, most),
                new Precision("mse", List.of(), target, Math.min(most, 2 * least), most),
                new Precision("mse", List.of(), target, least, 2 * most)))
        .allMatch(strict -> choose(strict, errors(6, seed)).replications() >= loose);
  }
}
