package io.smclab.ml.empirical;

import com.google.auto.service.AutoService;
import io.smclab.method.Method;
import io.smclab.method.Run;
import io.smclab.method.Task;
import io.smclab.settings.Range;
import io.smclab.settings.Setting;
import java.util.List;

/**
 * The method {@code empirical-bayes}: PSAEM in the Bayesian setting, Algorithms 6 and 8 of Lindholm
 * and Lindsten. It maximises the marginal likelihood over the hyperparameters of a {@link
 * Hierarchical} model, and summarises the posterior of all else.
 */
@AutoService(Method.class)
public final class EmpiricalBayes implements Method {
  /** The size of the conditional filter. */
  public static final Setting<Long> PARTICLES =
      Setting.integer("particles", Range.closed(2, 1e7), "the particles of the conditional filter")
          .orElse(100L);

  /** The measure that holds the share of states that a sweep kept. A high mean draws a warning. */
  public static final String OVERLAP = "overlap";

  static final Setting<Long> ITERATIONS =
      Setting.integer("iterations", Range.closed(1, 1e9), "the sweeps of the Gibbs sampler, in all")
          .orElse(2000L);
  static final Setting<Long> WARM_UP =
      Setting.integer(
          "warm_up",
          Range.closed(0, 1e9),
          "the first sweeps, which leave the hyperparameters at their start; by default a tenth of the iterations");
  static final Setting<Long> UNIT_STEPS =
      Setting.integer(
              "unit_steps",
              Range.closed(0, 1e9),
              "the steps of size 1 between the warm-up and the decay")
          .orElse(0L);
  static final Setting<Double> STEP_EXPONENT =
      Setting.real(
              "step_exponent",
              Range.leftOpen(0.5, 1),
              "step k of the decay has size k^-step_exponent")
          .orElse(0.7);
  static final Setting<Long> BURN_IN =
      Setting.integer(
          "burn_in",
          Range.closed(0, 1e9),
          "the first sweeps, left out of averages and posterior summaries; by default the warm-up, the unit steps and half of the rest");
  static final Setting<Boolean> LEARN =
      Setting.flag(
              "learn",
              "false keeps the hyperparameters at their start, which leaves plain particle Gibbs")
          .orElse(true);
  private static final Setting<String> STATISTICS =
      Setting.choice(
              "statistics",
              List.of("integrated", "sampled"),
              "the M-step integrates the prior's variables out where the model can, or reads their draws as in the paper")
          .orElse("integrated");

  /** The method. */
  public EmpiricalBayes() {}

  /** Whether a run asks for the statistics of the draws, even if they could be integrated out. */
  public static boolean usesSampledStatistics(Run run) {
    return run.settings().get(STATISTICS).equals("sampled");
  }

  @Override
  public String name() {
    return "empirical-bayes";
  }

  @Override
  public String description() {
    return "Empirical Bayes by PSAEM: learns the hyperparameters of a prior while particle Gibbs samples the rest";
  }

  @Override
  public Kind kind() {
    return Kind.ESTIMATOR;
  }

  @Override
  public List<Setting<?>> settings() {
    return List.of(
        ITERATIONS, PARTICLES, WARM_UP, UNIT_STEPS, STEP_EXPONENT, BURN_IN, LEARN, STATISTICS);
  }

  @Override
  public void check(Task task) {
    task.require(Hierarchical.class, "method", "a Gibbs update under a prior with an M-step");
    Phases.of(task.settings()).check(Roles.of(task).learns());
  }

  @Override
  public long lastStep(Task task) {
    return task.settings().get(ITERATIONS);
  }

  @Override
  public double cost(Task task) {
    return 50.0 * task.settings().count(PARTICLES) * Math.max(1, task.length()) * lastStep(task);
  }

  @Override
  public double memory(Task task) {
    return ((Hierarchical) task.model())
        .chainMemory((double) Math.max(1, task.length()), task.settings().count(PARTICLES));
  }

  @Override
  public void run(Run run) {
    new Learner(run).run();
  }
}
