package io.smclab.bayes;

import io.smclab.method.Method;
import io.smclab.method.Task;
import io.smclab.model.Parameter;
import io.smclab.model.Step;
import io.smclab.model.simple.NamedModel;
import io.smclab.model.simple.ScalarModel;
import io.smclab.numerics.Kernels;
import io.smclab.series.Series;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A user's model with a hard edge: y_t is uniform on (0, top), whatever the state. Under a uniform
 * prior on (0, b), the posterior is proportional to top^-T between the largest y and b.
 */
class UniformNoise extends NamedModel implements ScalarModel {
  long weighings;

  UniformNoise(Parameter... others) {
    super(
        "uniform-noise",
        "y_t is uniform on (0, top)",
        Stream.concat(Stream.of(Parameter.positive("top", "")), Arrays.stream(others))
            .toArray(Parameter[]::new));
  }

  Task task(Method method, Map<String, ?> settings, Series series) {
    Map<String, Object> all =
        new HashMap<>(
            Map.of(
                "particles",
                2,
                "priors",
                Map.of("top", Map.of("uniform", Map.of("lower", 0, "upper", 4)))));
    all.putAll(settings);
    return Task.builder(method).model(this).settings(all).length(series.length()).build();
  }

  @Override
  public double drawInitial(Step step) {
    return step.parameter(0) * step.random().uniform();
  }

  @Override
  public double drawTransition(Step step, double previous) {
    return step.random().uniform();
  }

  @Override
  public double drawObservation(Step step, double state) {
    return step.parameter(0) * step.random().uniform();
  }

  @Override
  public double logObservation(Step step, double state) {
    weighings++;
    return step.y() < step.parameter(0)
        ? -Kernels.log(step.parameter(0))
        : Double.NEGATIVE_INFINITY;
  }
}
