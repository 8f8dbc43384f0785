package io.smclab.equations.internal.program;

import io.smclab.equations.internal.graph.Node;
import io.smclab.equations.internal.graph.Node.Kind;
import io.smclab.equations.internal.syntax.Op;
import io.smclab.model.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What all particles share, because it depends only on parameters and data: once for each call. */
final class SharedValues {
  private record Assignment(Kind kind, Op op, int out, int x, int y, int[] all) {}

  /** Collects the values that a program needs. */
  static final class Builder {
    private final Map<Node, Integer> indices = new HashMap<>();
    private final List<Assignment> assignments = new ArrayList<>();

    /** Where a node's value will stand. */
    int index(Node node) {
      Integer index = indices.get(node);
      if (index == null) {
        int[] all = new int[node.operands.size()];
        for (int k = 0; k < all.length; k++) {
          all[k] = index(node.operand(k));
        }
        index = indices.size();
        indices.put(node, index);
        if (node.kind != Kind.CONSTANT) {
          int x = all.length > 0 ? all[0] : node.index;
          assignments.add(new Assignment(node.kind, node.op, index, x, all.length > 1 ? all[1] : 0, all));
        }
      }
      return index;
    }

    SharedValues build() {
      double[] constants = new double[indices.size()];
      for (Map.Entry<Node, Integer> entry : indices.entrySet()) {
        constants[entry.getValue()] = entry.getKey().value;
      }
      return new SharedValues(constants, assignments.toArray(new Assignment[0]));
    }
  }

  private final double[] constants;
  private final Assignment[] assignments;

  private SharedValues(double[] constants, Assignment[] assignments) {
    this.constants = constants;
    this.assignments = assignments;
  }

  /** The values, in the step's first work array. Theta is the step's, unless one is given. */
  double[] compute(Step step, double[][] theta, double[] state) {
    double[] v = step.scratch(0, constants.length);
    System.arraycopy(constants, 0, v, 0, constants.length);
    for (Assignment a : assignments) {
      v[a.out] =
          switch (a.kind) {
            case CALL -> call(a, v);
            case PARAMETER -> theta == null ? step.parameter(a.x) : theta[a.x][0];
            case DATUM -> step.observation().values()[a.x];
            case INPUT -> step.input(a.x);
            case TIME -> (double) step.time();
            case COMPONENT -> state[a.x];
            default -> selects(v[a.x], a.all.length) ? v[a.all[(int) v[a.x]]] : Double.NaN;
          };
    }
    return v;
  }

  /** Whether an index picks one of the operands that follow it. */
  static boolean selects(double index, int operands) {
    return index >= 1 && index < operands && index == (int) index;
  }

  private static double call(Assignment a, double[] v) {
    double x = v[a.x];
    return switch (a.op) {
      case ADD -> x + v[a.y];
      case MULTIPLY -> x * v[a.y];
      case DIVIDE -> x / v[a.y];
      case IF -> x == 0 ? v[a.all[2]] : Double.isNaN(x) ? x : v[a.y];
      default -> a.all.length == 1 ? a.op.unary().apply(x) : a.op.binary().apply(x, v[a.y]);
    };
  }
}
