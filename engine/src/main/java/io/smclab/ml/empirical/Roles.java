package io.smclab.ml.empirical;

import io.smclab.method.Task;
import io.smclab.model.FreeParameters;
import io.smclab.model.Parameter;
import io.smclab.model.ParameterSpace;
import io.smclab.settings.SettingException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The estimated parameters of a task, by what moves them.
 *
 * @param learned the hyperparameters that the M-step sets
 * @param drawn the parameters that the Gibbs sampler draws
 */
record Roles(FreeParameters learned, FreeParameters drawn) {
  static Roles of(Task task) {
    ParameterSpace space = task.model().parameters();
    List<String> hyperparameters = ((Hierarchical) task.model()).hyperparameters();
    for (String name : hyperparameters) {
      if (space.list().stream().noneMatch(parameter -> parameter.name().equals(name))) {
        throw new SettingException(
            "model",
            "model '"
                + task.model().name()
                + "' lists the hyperparameter '"
                + name
                + "', which is not among its parameters");
      }
    }
    Map<Boolean, List<String>> estimated =
        space.list().stream()
            .map(Parameter::name)
            .filter(name -> task.free().contains(space.offset(name)))
            .collect(Collectors.partitioningBy(hyperparameters::contains));
    return new Roles(
        FreeParameters.of(
            space, task.settings().get(EmpiricalBayes.LEARN) ? estimated.get(true) : List.of()),
        FreeParameters.of(space, estimated.get(false)));
  }

  boolean learns() {
    return learned.dimension() > 0;
  }
}
