package io.smclab.models.slam;

import io.smclab.model.Cloud;
import io.smclab.model.NumericalFailure;
import io.smclab.model.Step;
import io.smclab.settings.Range;
import io.smclab.settings.Setting;
import io.smclab.settings.Settings;
import java.util.List;

/** The robot's motion (Le Corff and Fort, eq. 14), and the route that it is told to drive. */
final class Bicycle {
  static final int X = 0;
  static final int Y = 1;
  // Never wrapped, so that its mean over particles is meaningful.
  static final int HEADING = 2;

  private static final int SPEED_INPUT = 0;
  private static final int STEERING_INPUT = 1;
  private static final int CORNERS = 4;

  private static final Setting<Double> TIME_STEP =
      Setting.real("time_step", Range.POSITIVE, "the seconds between two rows").orElse(0.02);
  private static final Setting<Double> WHEELBASE =
      Setting.real("wheelbase", Range.POSITIVE, "the distance between the wheels").orElse(1.5);
  private static final Setting<Double> SPEED_SD =
      Setting.real(
              "speed_sd",
              Range.atLeast(0),
              "the standard deviation of the true speed about its control")
          .orElse(0.5);
  private static final Setting<Double> STEERING_SD =
      Setting.real("steering_sd", Range.atLeast(0), "the same for the steering angle, in radians")
          .orElse(Math.PI / 60);
  private static final Setting<Double> SPEED =
      Setting.real(
              "speed", Range.POSITIVE, "in simulation, the speed that the robot is told to keep")
          .orElse(3.0);
  private static final Setting<Long> LAP_STEPS =
      Setting.integer(
              "lap_steps",
              Range.atLeast(8),
              "in simulation, the steps of one lap of a square with rounded corners")
          .orElse(2000L);
  static final List<Setting<?>> OPTIONS =
      List.of(TIME_STEP, WHEELBASE, SPEED_SD, STEERING_SD, SPEED, LAP_STEPS);

  private final double timeStep;
  private final double wheelbase;
  private final double speedSd;
  private final double steeringSd;
  private final double speed;
  private final long lapSteps;

  Bicycle(Settings options) {
    timeStep = options.get(TIME_STEP);
    wheelbase = options.get(WHEELBASE);
    speedSd = options.get(SPEED_SD);
    steeringSd = options.get(STEERING_SD);
    speed = options.get(SPEED);
    lapSteps = options.get(LAP_STEPS);
  }

  /**
   * Writes the controls of a route that turns left by one circle in a lap, mostly at its corners.
   */
  void route(Step step, double[] inputs) {
    double phase =
        2 * Math.PI * ((double) ((step.time() - 1) % lapSteps) + 0.5) / (double) lapSteps;
    double turn = 2 * Math.PI / (double) lapSteps * (1 - StrictMath.cos(CORNERS * phase));
    double sine = turn * wheelbase / (speed * timeStep);
    if (sine > 1) {
      throw new NumericalFailure(
          "no steering angle turns the corners of so short a lap: raise speed, time_step or lap_steps, or lower wheelbase");
    }
    inputs[SPEED_INPUT] = speed;
    inputs[STEERING_INPUT] = StrictMath.asin(sine);
  }

  /** Moves every particle under its own draw of the controls. */
  void sample(Step step, Cloud previous, Cloud current) {
    current.copyFrom(previous);
    for (int i = 0; i < current.size(); i++) {
      double noisySpeed = step.input(SPEED_INPUT) + speedSd * step.random().normal();
      move(
          noisySpeed, step.input(STEERING_INPUT) + steeringSd * step.random().normal(), current, i);
    }
  }

  /** Moves a cloud's first particle under the controls as they were given. */
  void reckon(double[] inputs, Cloud pose) {
    move(inputs[SPEED_INPUT], inputs[STEERING_INPUT], pose, 0);
  }

  private void move(double velocity, double steering, Cloud cloud, int particle) {
    double distance = velocity * timeStep;
    double direction = cloud.component(HEADING)[particle] + steering;
    cloud.component(X)[particle] += distance * StrictMath.cos(direction);
    cloud.component(Y)[particle] += distance * StrictMath.sin(direction);
    cloud.component(HEADING)[particle] += distance * StrictMath.sin(steering) / wheelbase;
  }
}
