package io.smclab.study;

import java.io.Serializable;

/**
 * A setting as a column of the result tables.
 *
 * @param name lower-case letters, digits and underscores, unlike any other in any case, and never
 *     that of a fixed column
 * @param type the type of its values in every cell of the plan
 * @param swept whether some cell has it as an axis
 */
public record Column(String name, Type type, boolean swept) implements Serializable {
  /** The class of a column's values. */
  public enum Type {
    /** {@link Long}. */
    INTEGER,
    /** {@link Double}. */
    REAL,
    /** {@link Boolean}. */
    FLAG,
    /** {@link String}. */
    TEXT
  }
}
