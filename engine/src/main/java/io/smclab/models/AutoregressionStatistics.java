package io.smclab.models;

import io.smclab.model.Cloud;
import io.smclab.model.SeparableFunctional;
import io.smclab.model.Step;
import io.smclab.numerics.Kernels;
import java.util.List;

/** The sufficient statistics of an AR(1) model. */
final class AutoregressionStatistics implements SeparableFunctional {
  static final int PREV_SQ = 0;
  static final int CROSS = 1;
  static final int CURR_SQ = 2;
  static final int OBS = 3;

  private final Autoregression model;

  AutoregressionStatistics(Autoregression model) {
    this.model = model;
  }

  @Override
  public List<String> names() {
    return List.of("prev_sq", "cross", "curr_sq", "obs");
  }

  @Override
  public Count count(int index) {
    return index == OBS ? Count.OBSERVATIONS : Count.TRANSITIONS;
  }

  @Override
  public int factorCount() {
    return 1;
  }

  @Override
  public void addPrevious(Step step, Cloud previous, double[][] sums, double[][] factors) {
    double[] x = previous.values();
    System.arraycopy(x, 0, factors[0], 0, previous.size());
    if (!step.isDiffuse()) {
      Kernels.addProduct(1, x, x, sums[PREV_SQ], previous.size());
    }
  }

  @Override
  public void addCurrent(Step step, double[][] factors, Cloud current, double[][] sums) {
    int n = current.size();
    double[] x = current.values();
    if (!step.isDiffuse()) {
      Kernels.addProduct(1, factors[0], x, sums[CROSS], n);
      Kernels.addProduct(1, x, x, sums[CURR_SQ], n);
    }
    if (!step.isMissing()) {
      double[] residuals = step.scratch(0, n);
      model.squaredResiduals(step, current, residuals);
      Kernels.addScaled(1, residuals, sums[OBS], n);
    }
  }
}
