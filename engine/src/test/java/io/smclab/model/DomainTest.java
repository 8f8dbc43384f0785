package io.smclab.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.smclab.settings.Range;
import java.util.List;
import org.junit.jupiter.api.Test;

class DomainTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  @Test
  void everyIntervalIsMappedOntoTheLineWithItsSlope() {
    for (Range range :
        List.of(
            Range.atLeast(0),
            Range.open(2, INFINITY),
            Range.leftOpen(-INFINITY, -3),
            Range.closed(-1, 4))) {
      Domain domain = Domain.of(range);
      for (double free = -5; free <= 5; free += 0.5) {
        double value = domain.constrain(free);
        double slope = (domain.constrain(free + 1e-5) - domain.constrain(free - 1e-5)) / 2e-5;
        assertThat(range.contains(value)).isTrue();
        assertThat(domain.unconstrain(value)).isCloseTo(free, within(1e-12));
        assertThat(domain.slope(value)).isPositive().isCloseTo(slope, within(1e-6));
      }
    }
  }

  @Test
  void theUsualIntervalsAreTheUsualDomains() {
    assertThat(Domain.of(Range.ANY)).isSameAs(Domain.REAL);
    assertThat(Domain.of(Range.POSITIVE)).isSameAs(Domain.POSITIVE);
    assertThatIllegalArgumentException().isThrownBy(() -> Domain.of(Range.closed(1, 1)));
  }
}
