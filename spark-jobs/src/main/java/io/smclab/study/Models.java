package io.smclab.study;

import io.smclab.method.Catalog;
import io.smclab.model.Model;
import io.smclab.settings.SettingException;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/** Finds what a value of {@code model} stands for, reading each file once. */
final class Models {
  private final Catalog catalog;
  private final Map<String, ModelFile> files = new HashMap<>();

  /** {@code texts} stand in for the files at their locations. */
  Models(Catalog catalog, Map<String, String> texts) {
    this.catalog = catalog;
    texts.forEach((location, text) -> files.put(location, new ModelFile(location, text)));
  }

  Catalog catalog() {
    return catalog;
  }

  /** The file, or null for a name. */
  ModelFile file(String model) {
    return ModelFile.isPath(model) ? files.computeIfAbsent(model, Models::read) : null;
  }

  Model named(String model) {
    if (ModelFile.isPath(model)) {
      return file(model).model();
    }
    try {
      return catalog.model(model);
    } catch (SettingException e) {
      throw new SettingException(
          e.path(), e.getMessage() + ". For a model file, give its path, which ends in .ssm");
    }
  }

  private static ModelFile read(String location) {
    try {
      return ModelFile.read(location);
    } catch (IOException e) {
      throw new SettingException(
          Keys.MODEL, "cannot read the model file " + location + ": " + e.getMessage());
    }
  }
}
