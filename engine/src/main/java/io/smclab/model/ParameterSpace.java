package io.smclab.model;

import io.smclab.settings.Range;
import io.smclab.settings.SettingException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A model's parameters, laid out one element after another in a flat array, called theta. */
public final class ParameterSpace {
  private static final double ROW_SUM_TOLERANCE = 1e-6;

  private final Map<String, Parameter> byName = new LinkedHashMap<>();
  private final Map<String, Integer> offsets = new HashMap<>();
  private final List<Parameter> owners = new ArrayList<>();
  private final List<String> elementNames = new ArrayList<>();

  private ParameterSpace(List<Parameter> parameters) {
    for (Parameter parameter : parameters) {
      if (byName.put(parameter.name(), parameter) != null) {
        throw new IllegalArgumentException(
            "parameter '" + parameter.name() + "' is declared twice");
      }
      offsets.put(parameter.name(), owners.size());
      for (int e = 0; e < parameter.size(); e++) {
        owners.add(parameter);
        elementNames.add(parameter.elementName(e));
      }
    }
  }

  /** The space of these parameters, in this order. */
  public static ParameterSpace of(Parameter... parameters) {
    return new ParameterSpace(List.of(parameters));
  }

  /** The parameters, in order. */
  public List<Parameter> list() {
    return List.copyOf(byName.values());
  }

  /** The length of theta. */
  public int size() {
    return owners.size();
  }

  /**
   * A parameter by its name.
   *
   * @throws SettingException if there is none
   */
  public Parameter named(String name) {
    Parameter parameter = byName.get(name);
    if (parameter == null) {
      throw SettingException.unknown("parameter", name, byName.keySet());
    }
    return parameter;
  }

  /** The index in theta of a parameter's first element. */
  public int offset(String name) {
    return offsets.get(named(name).name());
  }

  /** The parameter that an element of theta belongs to. */
  public Parameter owner(int index) {
    return owners.get(index);
  }

  /** The name under which an element of theta is reported. */
  public String elementName(int index) {
    return elementNames.get(index);
  }

  /** A point well inside every domain. */
  public double[] typical() {
    return owners.stream()
        .mapToDouble(
            p -> p.domain() == Domain.SIMPLEX ? 1.0 / p.rowLength() : p.domain().constrain(0))
        .toArray();
  }

  /**
   * Theta from numbers and lists of numbers by name, with NaN for what is not given.
   *
   * @throws SettingException for an unknown name, a wrong shape or a value outside its domain
   */
  public double[] parse(Map<String, ?> given) {
    double[] theta = new double[size()];
    Arrays.fill(theta, Double.NaN);
    given.forEach(
        (name, raw) -> {
          fill(named(name), raw, 0, theta, offset(name));
          checkRowSums(named(name), theta);
        });
    return theta;
  }

  private int fill(Parameter parameter, Object raw, int depth, double[] theta, int index) {
    if (depth == parameter.shape().size()) {
      Range range = parameter.domain().range();
      if (!(raw instanceof Number number && range.contains(number.doubleValue()))) {
        throw new SettingException(
            parameter.name(), elementName(index) + " must be a number, " + range + "; got " + raw);
      }
      theta[index] = number.doubleValue() + 0.0;
      return index + 1;
    }
    int length = parameter.shape().get(depth);
    if (!(raw instanceof List<?> items && items.size() == length)) {
      throw new SettingException(
          parameter.name(),
          (depth == 0 ? "" : "each row of ")
              + parameter.name()
              + " must be a list of "
              + length
              + (depth + 1 < parameter.shape().size() ? " rows" : " numbers")
              + "; got "
              + raw);
    }
    int next = index;
    for (Object item : items) {
      next = fill(parameter, item, depth + 1, theta, next);
    }
    return next;
  }

  private void checkRowSums(Parameter parameter, double[] theta) {
    int width = parameter.rowLength();
    for (int row = 0;
        parameter.domain() == Domain.SIMPLEX && row < parameter.size() / width;
        row++) {
      int from = offset(parameter.name()) + row * width;
      double sum = Arrays.stream(theta, from, from + width).sum();
      if (Math.abs(sum - 1) > ROW_SUM_TOLERANCE) {
        throw new SettingException(
            parameter.name(),
            "row " + (row + 1) + " of " + parameter.name() + " must sum to 1; got " + sum);
      }
    }
  }

  /** The elements of theta that are not NaN, by the names under which they are reported. */
  public Map<String, Double> byElement(double[] theta) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (int i = 0; i < size(); i++) {
      if (!Double.isNaN(theta[i])) {
        values.put(elementName(i), theta[i]);
      }
    }
    return values;
  }

  /** Theta as text, for messages. */
  public String describe(double[] theta) {
    return IntStream.range(0, size())
        .mapToObj(i -> elementName(i) + " = " + theta[i])
        .collect(Collectors.joining(", "));
  }
}
