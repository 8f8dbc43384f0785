package io.smclab.equations.internal.graph;

import io.smclab.equations.internal.graph.Node.Kind;
import io.smclab.equations.internal.syntax.Family;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The right side of one scalar equation: a law with its arguments, or a formula. */
public final class Definition {
  /** The law, or null for a formula, which is then the one argument. */
  public final Family family;

  /** The name under which each argument was given, such as {@code sd} or {@code var}. */
  public final List<String> names;

  /** In the family's order. A categorical law has one for each chance. */
  public final List<Node> arguments;

  /** Where its equation starts. */
  public final int at;

  /** The variables that it reads, each with its lag, in the order in which they were written. */
  public final List<Node> references = new ArrayList<>();

  /** How many of its nodes change with time. */
  final int size;

  Definition(Family family, List<String> names, List<Node> arguments, int at) {
    this.family = family;
    this.names = names;
    this.arguments = arguments;
    this.at = at;
    Set<Node> seen = new HashSet<>();
    collect(arguments, seen);
    size = seen.size();
  }

  private void collect(List<Node> nodes, Set<Node> seen) {
    for (Node node : nodes) {
      if (!node.isTimeless() && seen.add(node)) {
        if (node.kind == Kind.REFERENCE) {
          references.add(node);
        }
        collect(node.operands, seen);
      }
    }
  }

  /** Whether it has no noise of its own. */
  public boolean isFormula() {
    return family == null;
  }

  /** Whether it is one of the starts {@code stationary} and {@code diffuse}. */
  public boolean isKindOfStart() {
    return family != null && family.isStart();
  }

  /** The formula, or the law's first argument. */
  public Node first() {
    return arguments.get(0);
  }

  /** Whether an argument was given under this name. */
  public boolean has(String name) {
    return names.contains(name);
  }

  /** Whether it reads nothing from an earlier step. */
  public boolean hasNoLags() {
    for (Node reference : references) {
      if (reference.index != 0) {
        return false;
      }
    }
    return true;
  }

  /** The number of values of a categorical or Bernoulli law, and otherwise 0. */
  public int valueCount() {
    return family == Family.CATEGORICAL ? arguments.size() : family == Family.BERNOULLI ? 2 : 0;
  }

  /** The least of those values. */
  public int leastValue() {
    return family == Family.CATEGORICAL ? 1 : 0;
  }

  boolean isFaulty() {
    for (Node argument : arguments) {
      if (argument.isFaulty()) {
        return true;
      }
    }
    return false;
  }
}
