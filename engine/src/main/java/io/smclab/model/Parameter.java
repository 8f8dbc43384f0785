package io.smclab.model;

import java.util.List;

/**
 * A named parameter with its domain, which also fixes its map to an unconstrained scale.
 *
 * @param name the key in study files and the quantity in results
 * @param domain the values that each element may take
 * @param shape empty for a scalar, one length for a vector, rows and columns for a matrix
 * @param help what it means
 */
public record Parameter(String name, Domain domain, List<Integer> shape, String help) {
  /** Keeps its own copy of the shape. */
  public Parameter {
    shape = List.copyOf(shape);
  }

  /** A scalar that may be any number. */
  public static Parameter real(String name, String help) {
    return new Parameter(name, Domain.REAL, List.of(), help);
  }

  /** A scalar above zero. */
  public static Parameter positive(String name, String help) {
    return new Parameter(name, Domain.POSITIVE, List.of(), help);
  }

  /** A scalar strictly between two finite ends. */
  public static Parameter between(String name, double lower, double upper, String help) {
    return new Parameter(name, Domain.between(lower, upper), List.of(), help);
  }

  /** A square matrix of probabilities whose rows each sum to one. */
  public static Parameter stochasticMatrix(String name, int states, String help) {
    return new Parameter(name, Domain.SIMPLEX, List.of(states, states), help);
  }

  /** A vector of elements like this one. */
  public Parameter vector(int length) {
    return new Parameter(name, domain, List.of(length), help);
  }

  /** A matrix of elements like this one, stored row after row. */
  public Parameter matrix(int rows, int columns) {
    return new Parameter(name, domain, List.of(rows, columns), help);
  }

  /** The number of elements. */
  public int size() {
    return shape.stream().reduce(1, Math::multiplyExact);
  }

  /** The number of elements in a row, which for a vector is all of them. */
  public int rowLength() {
    return shape.isEmpty() ? 1 : shape.get(shape.size() - 1);
  }

  /** The name of one element: {@code phi}, {@code levels[1]} or {@code transition[1,2]}. */
  public String elementName(int element) {
    return switch (shape.size()) {
      case 0 -> name;
      case 1 -> name + "[" + (element + 1) + "]";
      default -> name + "[" + (element / rowLength() + 1) + "," + (element % rowLength() + 1) + "]";
    };
  }
}
