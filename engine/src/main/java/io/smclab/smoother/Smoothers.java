package io.smclab.smoother;

import io.smclab.exact.Quadrature;
import io.smclab.filter.ExactInference;
import io.smclab.filter.Filters;
import io.smclab.filter.ParticleFilter;
import io.smclab.filter.Smoother;
import io.smclab.method.Run;
import io.smclab.method.Task;
import io.smclab.model.AdditiveFunctional;
import io.smclab.model.TransitionDensity;
import io.smclab.settings.Setting;
import io.smclab.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The settings that choose a smoother, shared by every method that runs one. */
public final class Smoothers {
  /** Which smoother. */
  public static final Setting<String> SMOOTHER =
      Setting.choice(
              "smoother",
              List.of(Filters.EXACT, "path", "forward"),
              "how sums over the hidden path are estimated")
          .orElse("forward");

  private Smoothers() {}

  /**
   * The settings of a smoother and its filter, the number of particles aside, followed by others.
   */
  public static List<Setting<?>> settingsWith(Setting<?>... others) {
    return Stream.concat(
            Stream.<Setting<?>>of(
                SMOOTHER, Filters.PARTICLE_FILTER, Filters.RESAMPLING, Filters.ESS_THRESHOLD),
            Arrays.stream(others))
        .toList();
  }

  /** Whether the settings ask for the exact smoother. */
  public static boolean isExact(Settings settings) {
    return settings.get(SMOOTHER).equals(Filters.EXACT);
  }

  /** Refuses a smoother that the model cannot serve. */
  public static void check(Task task, AdditiveFunctional functional) {
    if (isExact(task.settings())) {
      task.require(ExactInference.class, SMOOTHER.name(), "exact inference")
          .exactSmoother(functional);
      return;
    }
    Filters.check(task);
    if (task.settings().get(SMOOTHER).equals("forward")) {
      task.require(TransitionDensity.class, SMOOTHER.name(), "a transition density");
    }
  }

  /** The smoother that the run's settings describe. */
  public static Smoother create(Run run, AdditiveFunctional functional, int particles) {
    Task task = run.task();
    if (isExact(task.settings())) {
      return ((ExactInference) task.model()).exactSmoother(functional);
    }
    ParticleFilter filter = Filters.particleFilter(task, particles);
    return task.settings().get(SMOOTHER).equals("path")
        ? new PathSmoother(filter, functional)
        : ForwardSmoothers.fastest(filter, (TransitionDensity) task.model(), functional);
  }

  /** A rough count of the nanoseconds of one step. */
  public static double stepCost(Task task, AdditiveFunctional functional, double particles) {
    return switch (task.settings().get(SMOOTHER)) {
      case Filters.EXACT -> task.model() instanceof Quadrature ? 30_000 : 200;
      case "forward" ->
          500
              + particles
                  * (ForwardSmoothers.isLinear(task.model(), functional) ? 60 : 3 * particles);
      default -> 200 + 12 * particles;
    };
  }

  /** A rough count of the bytes that the smoother holds. */
  public static double memory(Task task, AdditiveFunctional functional, double particles) {
    return isExact(task.settings())
        ? 0
        : Filters.memory(task.model(), particles)
            + particles * Double.BYTES * 6 * functional.names().size();
  }
}
