package io.smclab.equations.internal.graph;

import io.smclab.equations.internal.syntax.Mistakes;
import io.smclab.equations.internal.syntax.Syntax.Role;
import java.util.ArrayList;
import java.util.List;

/** Pass 7: the order of the equations within a step, and which of them run in each substep. */
final class StepOrder extends Ordering {
  private final boolean firstStep;

  private StepOrder(boolean firstStep, Mistakes mistakes) {
    super(mistakes);
    this.firstStep = firstStep;
  }

  /** The given variables, and the totals that they read. */
  static List<Variable> of(
      List<Variable> roots, boolean firstStep, Nodes nodes, Mistakes mistakes) {
    List<Node> items = new ArrayList<>();
    for (Variable root : roots) {
      items.add(nodes.reference(root, 0));
    }
    List<Variable> order = new ArrayList<>();
    for (Node item : new StepOrder(firstStep, mistakes).sort(items)) {
      order.add(item.variable);
    }
    return order;
  }

  /** A state runs in each substep, unless it reads what is known only at the end of the row. */
  static void divideIntoSubsteps(List<Variable> order, Mistakes mistakes) {
    for (Variable variable : order) {
      Variable late = late(variable.equation);
      variable.perRow = !variable.isHidden() || variable.total || late != null;
      if (variable.total && late != null) {
        mistakes.add(
            variable.at,
            late.name() + " has one value a row, and none in a substep; write it outside total");
      }
    }
    for (Variable variable : order) {
      Variable late = late(variable.definition(true));
      if (!variable.perRow && late != null) {
        mistakes.add(
            variable.definition(true).at,
            late.name() + " is known only after the substeps; write this start without it");
      }
    }
  }

  private static Variable late(Definition definition) {
    for (Node reference : definition.references) {
      if (isOfSameStep(reference) && reference.variable.perRow) {
        return reference.variable;
      }
    }
    return null;
  }

  private static boolean isOfSameStep(Node reference) {
    return reference.index == 0 && reference.variable.role != Role.INPUT;
  }

  @Override
  List<Node> needs(Node item) {
    List<Node> needs = new ArrayList<>();
    for (Node reference : item.variable.definition(firstStep).references) {
      if (isOfSameStep(reference)) {
        needs.add(reference);
      }
    }
    return needs;
  }

  @Override
  String name(Node item) {
    return item.variable.total ? item.variable.name() : item.variable.at(firstStep ? "1" : "t");
  }

  @Override
  int place(Node item) {
    return item.variable.definition(firstStep).at;
  }
}
