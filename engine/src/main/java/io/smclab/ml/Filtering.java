package io.smclab.ml;

import com.google.auto.service.AutoService;
import io.smclab.filter.ExactInference;
import io.smclab.filter.Filter;
import io.smclab.filter.Filters;
import io.smclab.method.Estimate;
import io.smclab.method.ExactAnswer;
import io.smclab.method.Method;
import io.smclab.method.OnlineEstimator;
import io.smclab.method.Run;
import io.smclab.method.Task;
import io.smclab.model.Step;
import io.smclab.numerics.CompensatedSum;
import io.smclab.series.Observation;
import io.smclab.settings.Setting;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The method {@code filter}: the log-likelihood and the filtered state at known parameters. */
@AutoService(Method.class)
public final class Filtering implements Method {
  /** The method. */
  public Filtering() {}

  @Override
  public String name() {
    return "filter";
  }

  @Override
  public String description() {
    return "The log-likelihood and the filtered state, at known parameters";
  }

  @Override
  public Kind kind() {
    return Kind.EVALUATOR;
  }

  @Override
  public List<Setting<?>> settings() {
    return List.of(Filters.FILTER, Filters.PARTICLES, Filters.RESAMPLING, Filters.ESS_THRESHOLD);
  }

  @Override
  public void check(Task task) {
    Filters.check(task);
  }

  @Override
  public boolean isOnline(Task task) {
    return true;
  }

  @Override
  public double cost(Task task) {
    return task.length() * (100 + 6 * particles(task));
  }

  @Override
  public double memory(Task task) {
    return Filters.memory(task.model(), particles(task));
  }

  private static double particles(Task task) {
    return Filters.isExact(task.settings()) ? 1 : task.settings().count(Filters.PARTICLES);
  }

  @Override
  public Optional<ExactAnswer> exactAnswer(Task task) {
    return task.model() instanceof ExactInference
        ? Optional.of(
            ExactAnswer.recordedBy(task.with(this, Map.of(Filters.FILTER.name(), Filters.EXACT))))
        : Optional.empty();
  }

  @Override
  public void run(Run run) {
    run.stream(new Pass(run));
  }

  private static final class Pass implements OnlineEstimator {
    private final CompensatedSum logLikelihood = new CompensatedSum();
    private final Filter filter;
    private final Step step;
    private String impossible;

    Pass(Run run) {
      filter = Filters.create(run.task(), run.settings().count(Filters.PARTICLES));
      step = new Step(run.task().model(), run.random());
      step.parameters(run.task().parameters());
      step.start();
    }

    @Override
    public void observe(Observation observation) {
      step.advance(observation);
      logLikelihood.add(filter.advance(step));
      if (impossible == null && logLikelihood.value() == Double.NEGATIVE_INFINITY) {
        impossible = step.failure("the likelihood is zero").getMessage();
      }
    }

    @Override
    public void report(Run run, long time) {
      run.record(time, Estimate.LOGLIK, Estimate.PLAIN, logLikelihood.value());
      if (impossible != null) {
        run.warn(impossible + ", so there is no filtered state from there on");
        return;
      }
      // The filter's sd is the standard error of its mean as an estimate of the true state.
      for (int c = 0; c < step.model().stateSize(); c++) {
        run.record(
            time,
            Estimate.STATE + step.model().stateSuffix(c),
            Estimate.PLAIN,
            filter.mean(c),
            Math.sqrt(filter.variance(c)));
      }
    }
  }
}
