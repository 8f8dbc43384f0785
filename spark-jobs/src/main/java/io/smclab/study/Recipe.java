package io.smclab.study;

import io.smclab.method.Catalog;
import io.smclab.method.Task;
import io.smclab.method.TaskBuilder;
import java.io.Serializable;
import java.util.Map;

/** The plain values from which a task is built. The model is null if the study has none. */
record Recipe(
    String model,
    Map<String, Object> options,
    Map<String, Object> parameters,
    String method,
    Map<String, Object> settings,
    long length)
    implements Serializable {

  Task task(Catalog catalog) {
    TaskBuilder builder = Task.builder(catalog.method(method)).settings(settings).length(length);
    if (model != null) {
      builder.model(catalog.model(model)).modelOptions(options).parameters(parameters);
    }
    return builder.build();
  }
}
