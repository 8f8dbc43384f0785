package io.smclab.equations.internal.syntax;

import java.util.List;
import java.util.Set;

/**
 * The statements of a file. They do not depend on the values of its constants.
 *
 * @param description the first comment on a line of its own, or the empty text
 * @param substeps the number of substeps, or null
 * @param unread the names that statements with a mistake would have defined
 */
public record Syntax(
    Source source,
    String description,
    List<Declaration> declarations,
    List<Equation> equations,
    Expr substeps,
    Set<String> unread) {

  /** What a name stands for. The first four are declared, and the others follow from equations. */
  public enum Role {
    PARAMETER,
    CONSTANT,
    OBSERVED,
    INPUT,
    STATE,
    DERIVED;

    /** Whether its last index is a time. */
    public boolean isSeries() {
      return this == OBSERVED || this == INPUT || this == STATE;
    }
  }

  /** One declared name. What was left out is null, but for the shape and the help. */
  public record Declaration(
      Role role,
      String name,
      int at,
      List<Expr> shape,
      Bounds bounds,
      Expr value,
      Draw law,
      String help) {}

  /** A domain. An end is null where there is none, and so are both for probabilities. */
  public record Bounds(
      int at, Expr lower, boolean includesLower, Expr upper, boolean includesUpper) {
    /** Whether it is the domain {@code probabilities}. */
    public boolean isProbabilities() {
      return lower == null && upper == null;
    }
  }

  /** A law, with its arguments in the family's order, each under the name that it was given. */
  public record Draw(Family family, int at, List<String> names, List<Expr> arguments) {}

  /** {@code target = value} or {@code target ~ law}. The other of the two is null. */
  public record Equation(Expr target, Expr value, Draw law, List<Expr.Loop> loops) {}
}
