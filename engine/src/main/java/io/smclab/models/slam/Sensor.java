package io.smclab.models.slam;

import static io.smclab.models.slam.Bicycle.HEADING;
import static io.smclab.models.slam.Bicycle.X;
import static io.smclab.models.slam.Bicycle.Y;

import io.smclab.model.Cloud;
import io.smclab.model.Step;
import io.smclab.numerics.Kernels;
import io.smclab.series.Observation;
import io.smclab.settings.Range;
import io.smclab.settings.Setting;
import io.smclab.settings.SettingException;
import io.smclab.settings.Settings;
import java.util.List;

/**
 * Ranges and bearings in correlated Gaussian noise. Landmark j, from 0, has its coordinates at 2j
 * and 2j + 1 of theta, and its range and bearing at the same places of an observation.
 */
final class Sensor {
  private static final double TWO_PI = 2 * Math.PI;

  private static final Setting<Double> RANGE_SD =
      Setting.real("range_sd", Range.POSITIVE, "the standard deviation of a measured range")
          .orElse(0.5);
  private static final Setting<Double> BEARING_SD =
      Setting.real(
              "bearing_sd",
              Range.leftOpen(0, 0.5),
              "the standard deviation of a measured bearing, in radians")
          .orElse(Math.PI / 60);
  private static final Setting<Double> COVARIANCE =
      Setting.real("range_bearing_cov", Range.ANY, "the covariance of the two errors").orElse(0.01);
  private static final Setting<Double> SENSOR_RANGE =
      Setting.real(
              "sensor_range",
              Range.POSITIVE,
              "in simulation, the distance up to which a landmark is seen")
          .orElse(20.0);
  static final List<Setting<?>> OPTIONS = List.of(RANGE_SD, BEARING_SD, COVARIANCE, SENSOR_RANGE);

  // The Cholesky factor of the noise's covariance is [[rangeSd, 0], [shared, own]].
  private final double rangeSd;
  private final double shared;
  private final double own;
  private final double logNormalizer;
  private final double reach;

  Sensor(Settings options) {
    rangeSd = options.get(RANGE_SD);
    double bearingSd = options.get(BEARING_SD);
    shared = options.get(COVARIANCE) / rangeSd;
    if (!(Math.abs(shared) < bearingSd)) {
      throw new SettingException(
          COVARIANCE.name(),
          "range_bearing_cov must be smaller in size than range_sd times bearing_sd, "
              + rangeSd * bearingSd
              + "; got "
              + options.get(COVARIANCE));
    }
    own = Math.sqrt((bearingSd - shared) * (bearingSd + shared));
    logNormalizer = -Kernels.log(TWO_PI * rangeSd * own);
    reach = options.get(SENSOR_RANGE);
  }

  /** Whether both the range and the bearing of a landmark are given. */
  static boolean sees(Observation observation, int landmark) {
    double[] y = observation.values();
    return !Double.isNaN(y[2 * landmark] + y[2 * landmark + 1]);
  }

  /** One coordinate of the point that a sighting from a cloud's first particle points to. */
  static double project(Observation observation, Cloud pose, int index) {
    int axis = index % 2;
    double range = observation.values()[index - axis];
    double direction = pose.component(HEADING)[0] + observation.values()[index - axis + 1];
    return pose.component(axis)[0]
        + range * (axis == X ? StrictMath.cos(direction) : StrictMath.sin(direction));
  }

  void sample(Step step, double[] pose, double[] observation) {
    for (int at = 0; at < observation.length; at += 2) {
      double dx = step.parameter(at) - pose[X];
      double dy = step.parameter(at + 1) - pose[Y];
      double range = Math.sqrt(dx * dx + dy * dy);
      double first = step.random().normal();
      double bearing =
          StrictMath.atan2(dy, dx) - pose[HEADING] + shared * first + own * step.random().normal();
      observation[at] = range <= reach ? range + rangeSd * first : Double.NaN;
      observation[at + 1] = range <= reach ? wrap(bearing) : Double.NaN;
    }
  }

  /** Adds the log-density of one sighting for every particle. */
  void addLogDensity(Step step, int landmark, Cloud poses, double[] logDensity) {
    int n = poses.size();
    double[] first = step.scratch(0, n);
    double[] second = step.scratch(1, n);
    residuals(step, landmark, poses, first, second);
    for (int i = 0; i < n; i++) {
      logDensity[i] += logNormalizer - 0.5 * (first[i] * first[i] + second[i] * second[i]);
    }
  }

  /** Writes the two components of y - h, whitened, for every particle. */
  void residuals(Step step, int landmark, Cloud poses, double[] first, double[] second) {
    double range = step.observation().values()[2 * landmark];
    double bearing = step.observation().values()[2 * landmark + 1];
    for (int i = 0; i < poses.size(); i++) {
      double dx = step.parameter(2 * landmark) - poses.component(X)[i];
      double dy = step.parameter(2 * landmark + 1) - poses.component(Y)[i];
      first[i] = (range - Math.sqrt(dx * dx + dy * dy)) / rangeSd;
      second[i] =
          (wrap(bearing + poses.component(HEADING)[i] - StrictMath.atan2(dy, dx))
                  - shared * first[i])
              / own;
    }
  }

  /** Writes the derivatives of h, whitened, in one coordinate of a landmark, for every particle. */
  void slopes(Step step, int landmark, int axis, Cloud poses, double[] first, double[] second) {
    for (int i = 0; i < poses.size(); i++) {
      double dx = step.parameter(2 * landmark) - poses.component(X)[i];
      double dy = step.parameter(2 * landmark + 1) - poses.component(Y)[i];
      // On top of the landmark h has no derivative, and the slopes are left at zero.
      double square = Math.max(Double.MIN_NORMAL, dx * dx + dy * dy);
      first[i] = (axis == X ? dx : dy) / (Math.sqrt(square) * rangeSd);
      second[i] = ((axis == X ? -dy : dx) / square - shared * first[i]) / own;
    }
  }

  private static double wrap(double angle) {
    return angle - TWO_PI * Math.rint(angle / TWO_PI);
  }
}
