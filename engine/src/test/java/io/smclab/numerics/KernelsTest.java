package io.smclab.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Scale;
import org.junit.jupiter.api.Test;

class KernelsTest {
  @Property(seed = "1", tries = 3000)
  void expHasItsStatedError(@ForAll @DoubleRange(min = -707, max = 707) @Scale(12) double x) {
    double exact = StrictMath.exp(x);
    assertThat(Kernels.exp(x)).isCloseTo(exact, within((4 + Math.abs(x)) * 2e-16 * exact));
  }

  @Test
  void logIsWithinThreeUlp() {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 100_000; i++) {
      double x =
          i % 2 == 0 ? StrictMath.exp(random.nextDouble(-700, 700)) : random.nextDouble(0.5, 2);
      double exact = StrictMath.log(x);
      assertThat(Math.abs(Kernels.log(x) - exact) / Math.ulp(exact)).isLessThanOrEqualTo(3);
    }
  }

  @Test
  void specialValuesKeepTheirMeaning() {
    double infinity = Double.POSITIVE_INFINITY;
    double[] out = new double[8];
    Kernels.exp(
        new double[] {0, -infinity, infinity, Double.NaN, -1e300, 1e300, -709, 710}, out, 8);
    assertThat(out).containsExactly(1, 0, infinity, Double.NaN, 0, infinity, 0, infinity);
    Kernels.log(new double[] {1, 0, infinity, Double.NaN, -1, Double.MIN_VALUE, -0.0, 1}, out, 8);
    assertThat(out)
        .containsExactly(
            0,
            -infinity,
            infinity,
            Double.NaN,
            Double.NaN,
            StrictMath.log(Double.MIN_VALUE),
            -infinity,
            0);
  }

  @Property(seed = "2", tries = 200)
  void reductionsOfWholeNumbersAreExact(
      @ForAll List<@IntRange(min = -1000, max = 1000) Integer> numbers) {
    double[] x = numbers.stream().mapToDouble(n -> n).toArray();
    assertThat(Kernels.sum(x, x.length)).isEqualTo(Arrays.stream(x).sum());
    assertThat(Kernels.dot(x, x, x.length)).isEqualTo(Arrays.stream(x).map(v -> v * v).sum());
    assertThat(Kernels.max(x, x.length))
        .isEqualTo(Arrays.stream(x).max().orElse(Double.NEGATIVE_INFINITY));
    assertThat(Kernels.min(x, x.length))
        .isEqualTo(Arrays.stream(x).min().orElse(Double.POSITIVE_INFINITY));
  }

  @Test
  void aCompensatedSumKeepsSmallTermsAndInfinity() {
    CompensatedSum sum = new CompensatedSum();
    sum.add(1);
    IntStream.range(0, 1024).forEach(i -> sum.add(0x1p-60));
    assertThat(sum.value()).isEqualTo(1 + 0x1p-50);
    sum.add(Double.NEGATIVE_INFINITY);
    sum.add(1);
    assertThat(sum.value()).isEqualTo(Double.NEGATIVE_INFINITY);
  }

  @Test
  void aHugeOffsetCancelsExactlyInsideExp() {
    for (double size = 1e5; size < 1e300; size *= 37) {
      double[] weights = {-size, -2 * size};
      Kernels.exp(1, weights, size, weights, 2);
      assertThat(weights).containsExactly(1, 0);
    }
  }
}
