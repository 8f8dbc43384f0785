package io.smclab.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.api.Test;

class FreeParametersTest {
  private static final ParameterSpace SPACE =
      ParameterSpace.of(
          Parameter.between("a", -1, 3, ""),
          Parameter.real("b", "").vector(2),
          Parameter.positive("c", ""),
          Parameter.stochasticMatrix("m", 3, ""));
  private static final FreeParameters FREE = FreeParameters.all(SPACE);
  // The last element of a row of probabilities follows from the others.
  private static final int[] INDEPENDENT = {0, 1, 2, 3, 4, 5, 7, 8, 10, 11};

  private static double[] theta(double[] coordinates, int axis, double step) {
    double[] moved = coordinates.clone();
    moved[axis] += step;
    double[] theta = new double[SPACE.size()];
    FREE.constrain(moved, theta);
    return theta;
  }

  @Property(seed = "1", tries = 30)
  void theMapInvertsAndItsDerivativesMatchFiniteDifferences(@ForAll long seed) {
    double[] coordinates = new SplittableRandom(seed).doubles(10, -2, 2).toArray();
    double[] theta = theta(coordinates, 0, 0);
    assertThat(FREE.unconstrain(theta)).containsExactly(coordinates, within(1e-12));
    double[][] jacobian = new double[10][10];
    for (int row = 0; row < 10; row++) {
      int i = INDEPENDENT[row];
      Arrays.setAll(
          jacobian[row],
          k -> (theta(coordinates, k, 1e-5)[i] - theta(coordinates, k, -1e-5)[i]) / 2e-5);
      double[] unit = new double[SPACE.size()];
      unit[i] = 1;
      double[] pulled = new double[10];
      FREE.pullBack(theta, unit, pulled);
      assertThat(pulled).containsExactly(jacobian[row], within(1e-8));
    }
    assertThat(FREE.logJacobian(theta))
        .isCloseTo(
            Math.log(new LUDecomposition(MatrixUtils.createRealMatrix(jacobian)).getDeterminant()),
            within(1e-7));
  }

  @Test
  void elementsAreNamedAndShapesChecked() {
    assertThat(IntStream.of(0, 2, 5).mapToObj(SPACE::elementName))
        .containsExactly("a", "b[2]", "m[1,2]");
    assertThat(IntStream.range(0, 10).filter(FREE::isLocation)).containsExactly(1, 2);
    assertThatThrownBy(() -> SPACE.parse(Map.of("b", List.of(1))))
        .hasMessageContaining("b must be a list of 2 numbers");
    assertThatThrownBy(
            () -> SPACE.parse(Map.of("m", Collections.nCopies(3, List.of(0.5, 0.5, 0.5)))))
        .hasMessageContaining("row 1 of m must sum to 1");
  }
}
