package io.smclab.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ElementwiseTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final double[] VALUES = {
    0, -0.0, 1, -1, 2, 0.5, 0.1, -2.5, 7, 1e-310, -800, 1e300, INFINITY, -INFINITY, Double.NaN
  };
  private static final int N = VALUES.length;

  // Arrays.equals tells the two zeros apart, and takes all NaNs for one.
  private static void assertSame(double[] actual, DoubleStream expected) {
    assertThat(actual).isEqualTo(expected.toArray());
  }

  @ParameterizedTest
  @EnumSource(Unary.class)
  void anArrayGivesTheBitsOfItsElements(Unary function) {
    double[] out = VALUES.clone();
    function.apply(out, out, N);
    assertSame(out, Arrays.stream(VALUES).map(function::apply));
  }

  @ParameterizedTest
  @EnumSource(Binary.class)
  void soDoesAPairWhicheverIsShared(Binary function) {
    for (double value : VALUES) {
      double[] filled = DoubleStream.generate(() -> value).limit(N).toArray();
      for (double[] same : new double[][] {{value}, filled}) {
        double[] out = VALUES.clone();
        function.apply(out, same, out, N);
        assertSame(out, Arrays.stream(VALUES).map(x -> function.apply(x, value)));
        function.apply(same, VALUES, out, N);
        assertSame(out, Arrays.stream(VALUES).map(y -> function.apply(value, y)));
        function.apply(same, new double[] {3}, out, N);
        assertSame(out, Arrays.stream(filled).map(x -> function.apply(x, 3)));
      }
    }
  }

  @Test
  void functionsAreAccurateFromTinyToLargeArguments() {
    for (double u : new SplittableRandom(1).doubles(3000, -40, 6).toArray()) {
      double x = Math.exp(u);
      assertClose(Kernels.log1p(x), Math.log1p(x));
      assertClose(Kernels.log1p(-x / 500), Math.log1p(-x / 500));
      assertClose(Kernels.expm1(-x), Math.expm1(-x));
      assertClose(Kernels.expm1(x / 20), Math.expm1(x / 20));
      assertClose(Unary.TANH.apply(-x), Math.tanh(-x));
      assertClose(Binary.POWER.apply(x, -0.3), Math.pow(x, -0.3));
      assertClose(Unary.LOGIT.apply(Unary.EXPIT.apply(u - 7)), u - 7);
    }
  }

  private static void assertClose(double actual, double expected) {
    assertThat(actual).isCloseTo(expected, within(1e-14 * Math.abs(expected)));
  }

  @Test
  void logGammaIsAccurateAtWholeNumbersAndBetween() {
    DoubleStream.concat(
            IntStream.range(1, 1200).mapToDouble(k -> k / 4.0),
            new SplittableRandom(1).doubles(2000, -30, 40).map(Math::exp))
        .forEach(
            x -> {
              double exact = Gamma.logGamma(x);
              assertThat(Kernels.logGamma(x))
                  .isCloseTo(exact, within(1e-14 * Math.max(1, Math.abs(exact))));
            });
    assertClose(Kernels.logGamma(-0.5), Math.log(2 * Math.sqrt(Math.PI)));
    assertThat(Kernels.logGamma(-3)).isInfinite();
  }

  @ParameterizedTest
  @CsvSource({
    "POWER, 2, 3, 8",
    "POWER, -2, -3, -0.125",
    "POWER, 0, 0, 1",
    "POWER, 0, 0.3, 0",
    "POWER, -1, 101, -1",
    "POWER, -8, 0.3, NaN",
    "POWER, 49, 0.5, 7",
    "MOD, -1, 7, 6",
    "MOD, 8, -7, -6",
    "MOD, -14, 7, 0",
    "LESS, 1, 1, 0",
    "LESS_OR_EQUAL, 1, 1, 1",
    "NOT_EQUAL, NaN, 1, NaN",
    "AND, -2, 0, 0",
    "OR, -2, 0, 1"
  })
  void exactValues(Binary function, double x, double y, double expected) {
    assertSame(new double[] {function.apply(x, y)}, DoubleStream.of(expected));
  }

  @Test
  void aChoiceIgnoresTheBranchNotTaken() {
    double[] out = {2, 0, Double.NaN};
    Kernels.select(out, new double[] {5, Double.NaN, 7}, new double[] {9}, out, 3);
    assertSame(out, DoubleStream.of(5, 9, Double.NaN));
  }
}
