package example;

import io.smclab.method.Method;
import io.smclab.method.Run;
import io.smclab.numerics.Kernels;
import io.smclab.settings.Range;
import io.smclab.settings.Setting;
import java.util.List;

/** A method with no state-space model: the variance of a standard normal sample. */
public final class SampleVariance implements Method {
  private static final Setting<Long> SIZE =
      Setting.integer("size", Range.closed(2, 1e6), "the number of draws").orElse(10L);
  private static final Setting<Double> CORRECTION =
      Setting.real("correction", Range.closed(-1, 1), "the divisor is size - correction")
          .orElse(1.0);

  @Override
  public String name() {
    return "sample-variance";
  }

  @Override
  public String description() {
    return "The variance of a standard normal sample, with a chosen divisor";
  }

  @Override
  public Kind kind() {
    return Kind.STANDALONE;
  }

  @Override
  public List<Setting<?>> settings() {
    return List.of(SIZE, CORRECTION);
  }

  @Override
  public void run(Run run) {
    int n = Math.toIntExact(run.settings().get(SIZE));
    double[] x = new double[n];
    run.random().normals(x, n);
    Kernels.quadratic(x, Kernels.sum(x, n) / n, 1, 0, x, n);
    run.record(1, "variance", "plain", Kernels.sum(x, n) / (n - run.settings().get(CORRECTION)));
  }
}
