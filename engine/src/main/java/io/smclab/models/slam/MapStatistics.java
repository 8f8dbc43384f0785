package io.smclab.models.slam;

import static io.smclab.models.slam.Bicycle.X;
import static io.smclab.models.slam.Bicycle.Y;

import io.smclab.model.AdditiveFunctional;
import io.smclab.model.Cloud;
import io.smclab.model.Constraints;
import io.smclab.model.Step;
import io.smclab.model.Sums;
import io.smclab.numerics.Kernels;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The statistics of the observation linearised about the current map (Le Corff and Fort, section
 * 3.2). With H the Jacobian of h, a sighting adds its information J = H' R^-1 H, and J times the
 * place that it points to, J theta + H' R^-1 (y - h). Sums about different maps can be pooled.
 */
final class MapStatistics implements AdditiveFunctional {
  private static final List<String> NAMES =
      List.of("weighted_x", "weighted_y", "info_xx", "info_xy", "info_yy");
  // Followed by the other two entries of J.
  private static final int INFORMATION = 2;

  private final Sensor sensor;
  private final int landmarks;

  MapStatistics(Sensor sensor, int landmarks) {
    this.sensor = sensor;
    this.landmarks = landmarks;
  }

  @Override
  public List<String> names() {
    return IntStream.rangeClosed(1, landmarks)
        .boxed()
        .flatMap(j -> NAMES.stream().map(name -> name + "[" + j + "]"))
        .toList();
  }

  @Override
  public Count count(int index) {
    return Count.OBSERVATIONS;
  }

  @Override
  public void add(Step step, Cloud previous, Cloud current, double[][] sums) {
    for (int j = 0; j < landmarks; j++) {
      if (Sensor.sees(step.observation(), j)) {
        addSighting(step, j, current, sums);
      }
    }
  }

  // Rows 0 and 1 of the scratch hold the linear model's two responses, and rows 2 to 5 its slopes.
  private void addSighting(Step step, int landmark, Cloud poses, double[][] sums) {
    int n = poses.size();
    int at = NAMES.size() * landmark;
    sensor.residuals(step, landmark, poses, step.scratch(0, n), step.scratch(1, n));
    sensor.slopes(step, landmark, X, poses, step.scratch(2, n), step.scratch(3, n));
    sensor.slopes(step, landmark, Y, poses, step.scratch(4, n), step.scratch(5, n));
    for (int row = 0; row < 2; row++) {
      double[] response = step.scratch(row, n);
      double[] byX = step.scratch(2 + row, n);
      double[] byY = step.scratch(4 + row, n);
      Kernels.addScaled(step.parameter(2 * landmark), byX, response, n);
      Kernels.addScaled(step.parameter(2 * landmark + 1), byY, response, n);
      Kernels.addProduct(1, byX, response, sums[at + X], n);
      Kernels.addProduct(1, byY, response, sums[at + Y], n);
      Kernels.addProduct(1, byX, byX, sums[at + INFORMATION], n);
      Kernels.addProduct(1, byX, byY, sums[at + INFORMATION + 1], n);
      Kernels.addProduct(1, byY, byY, sums[at + INFORMATION + 2], n);
    }
  }

  /** Solves J theta = the weighted place. A landmark that was not seen keeps its estimate. */
  void maximize(Sums sums, Constraints constraints, double[] theta) {
    for (int j = 0; j < landmarks; j++) {
      int at = NAMES.size() * j;
      double xx = sums.get(at + INFORMATION);
      double xy = sums.get(at + INFORMATION + 1);
      double yy = sums.get(at + INFORMATION + 2);
      double determinant = xx * yy - xy * xy;
      if (determinant >= Double.MIN_NORMAL) {
        constraints.assign(
            theta, 2 * j, (yy * sums.get(at + X) - xy * sums.get(at + Y)) / determinant);
        constraints.assign(
            theta, 2 * j + 1, (xx * sums.get(at + Y) - xy * sums.get(at + X)) / determinant);
      }
    }
  }
}
