package io.smclab.models;

import static io.smclab.models.LocalLevel.OBS_PRECISION;
import static io.smclab.models.LocalLevel.STATE_PRECISION;

import io.smclab.model.Cloud;
import io.smclab.model.SeparableFunctional;
import io.smclab.model.Step;
import io.smclab.numerics.Kernels;
import java.util.List;

/**
 * The local level's sums of squared steps and squared residuals. As they stand they are its
 * sufficient statistics; each term of the score is 1 / (2 precision) less half a square.
 */
final class LocalLevelSquares implements SeparableFunctional {
  static final LocalLevelSquares STATISTICS =
      new LocalLevelSquares(List.of("step_sq", "obs"), 1, 0);
  static final LocalLevelSquares SCORE =
      new LocalLevelSquares(List.of("state_precision", "obs_precision"), -0.5, 0.5);

  private final List<String> names;
  private final double perSquare;
  private final double perVariance;

  private LocalLevelSquares(List<String> names, double perSquare, double perVariance) {
    this.names = names;
    this.perSquare = perSquare;
    this.perVariance = perVariance;
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public Count count(int index) {
    return index == OBS_PRECISION && perVariance == 0 ? Count.OBSERVATIONS : Count.TRANSITIONS;
  }

  @Override
  public int factorCount() {
    return 1;
  }

  // The square is expanded around y_t, since a level far from zero would cancel its own digits.
  private static double centre(Step step) {
    return step.isMissing() ? 0 : step.y();
  }

  @Override
  public void addPrevious(Step step, Cloud previous, double[][] sums, double[][] factors) {
    int n = previous.size();
    Kernels.linear(1, previous.values(), -centre(step), factors[0], n);
    if (!step.isDiffuse()) {
      Kernels.addProduct(perSquare, factors[0], factors[0], sums[STATE_PRECISION], n);
    }
  }

  @Override
  public void addCurrent(Step step, double[][] factors, Cloud current, double[][] sums) {
    int n = current.size();
    double[] centred = step.scratch(0, n);
    Kernels.linear(1, current.values(), -centre(step), centred, n);
    if (!step.isDiffuse()) {
      Kernels.addProduct(-2 * perSquare, factors[0], centred, sums[STATE_PRECISION], n);
      addSquares(step, STATE_PRECISION, centred, sums, n);
    }
    if (!step.isMissing()) {
      addSquares(step, OBS_PRECISION, centred, sums, n);
    }
  }

  private void addSquares(Step step, int index, double[] centred, double[][] sums, int n) {
    Kernels.addProduct(perSquare, centred, centred, sums[index], n);
    Kernels.linear(1, sums[index], perVariance / step.parameter(index), sums[index], n);
  }
}
