package io.smclab.model.simple;

import io.smclab.model.Model;
import io.smclab.model.Parameter;
import io.smclab.model.ParameterSpace;

/** A model whose name, description and parameters are given to its constructor. */
public abstract class NamedModel implements Model {
  private final String name;
  private final String description;
  private final ParameterSpace space;

  /** The order of the parameters gives the indices for {@code Step.parameter}. */
  protected NamedModel(String name, String description, Parameter... parameters) {
    this.name = name;
    this.description = description;
    space = ParameterSpace.of(parameters);
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final String description() {
    return description;
  }

  @Override
  public final ParameterSpace parameters() {
    return space;
  }
}
