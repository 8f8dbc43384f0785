package io.smclab.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.smclab.settings.Range;
import java.util.List;
import org.junit.jupiter.api.Test;

class ConstraintsTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private static double assigned(Range range, double start, double value) {
    ParameterSpace space = ParameterSpace.of(new Parameter("a", Domain.of(range), List.of(), ""));
    double[] theta = {start};
    new Constraints(FreeParameters.all(space), theta).assign(theta, 0, value);
    return theta[0];
  }

  @Test
  void anEstimateOnAHalfLineMovesFreelyAndStaysInside() {
    for (Range range : List.of(Range.open(2, INFINITY), Range.open(-INFINITY, 1e9))) {
      Domain domain = Domain.of(range);
      double start = domain.constrain(0);
      for (double free : new double[] {-5, 5}) {
        double value = domain.constrain(free);
        assertThat(assigned(range, start, value)).isEqualTo(value);
        assertThat(domain.unconstrain(assigned(range, start, free * INFINITY))).isFinite();
      }
    }
  }

  @Test
  void aStartAtAClosedEndMayStayOrLeave() {
    assertThat(assigned(Range.atLeast(0), 0, -1)).isZero();
    assertThat(assigned(Range.atLeast(0), 0, 7)).isEqualTo(7);
  }

  @Test
  void aPositiveEstimateStaysWithinTenDecadesOfItsStart() {
    assertThat(assigned(Range.POSITIVE, 3, 0)).isEqualTo(3 / 1e10);
    assertThat(assigned(Range.POSITIVE, 3, INFINITY)).isEqualTo(3e10);
  }
}
