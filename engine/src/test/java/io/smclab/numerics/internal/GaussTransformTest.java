package io.smclab.numerics.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class GaussTransformTest {
  @Property(seed = "1", tries = 150)
  void matchesTheDoubleLoop(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 90) int sources,
      @ForAll @IntRange(min = 1, max = 90) int targets,
      @ForAll @IntRange(min = 1, max = 80) int width) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] m = random.doubles(sources, -width, width).toArray();
    double[] x = random.doubles(targets, -width, width + 5).toArray();
    double[][] values = {random.doubles(sources).toArray()};
    double[][] sums = new double[1][targets];
    GaussTransform transform = new GaussTransform();
    transform.prepare(m, sources, x, targets);
    if (transform.isCompact() && seed % 2 == 0) {
      transform.applyDirectly(values, sums);
    } else {
      transform.apply(values, sums);
    }
    for (int i = 0; i < targets; i++) {
      double exact = 0;
      for (int j = 0; j < sources; j++) {
        exact += values[0][j] * Math.exp(-(x[i] - m[j]) * (x[i] - m[j]) / 2);
      }
      assertThat(sums[0][i])
          .isCloseTo(exact, within(1e-11 * exact + sources * GaussTransform.FLOOR));
    }
  }
}
