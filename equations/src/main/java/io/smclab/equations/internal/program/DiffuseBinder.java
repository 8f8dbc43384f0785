package io.smclab.equations.internal.program;

import io.smclab.equations.internal.graph.Definition;
import io.smclab.equations.internal.graph.Linear;
import io.smclab.equations.internal.graph.LinearGaussian;
import io.smclab.equations.internal.graph.Node;
import io.smclab.equations.internal.graph.Nodes;
import io.smclab.equations.internal.graph.Variable;
import io.smclab.equations.internal.syntax.Op;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The first observed state of a diffuse start: with y ~ N(a x + b, sd^2), x is (y' - b) / a. */
final class DiffuseBinder extends Binder {
  private final Map<Variable, Node> values = new HashMap<>();

  DiffuseBinder(Plan plan) {
    super(plan);
  }

  /**
   * The program, or null unless one normal observation of one state determines it, and all the
   * other states are formulas in that one.
   */
  Program program(Variable diffuse) {
    if (graph.observed().size() > 1
        || layout.size() > graph.states().size()
        || !graph.firstOrder().isEmpty()) {
      return null;
    }
    Variable column = graph.observed().get(0);
    Definition law = column.equation();
    Linear mean = law.isFormula() ? null : new LinearGaussian(new Nodes(), false).mean(law);
    if (mean == null || mean.terms().size() != 1) {
      return null;
    }
    Map.Entry<Node, Node> term = mean.terms().entrySet().iterator().next();
    if (term.getKey().variable != diffuse) {
      return null;
    }
    Node noisy = laws.draw(column, law, List.of(datum(column), apply(law.arguments.get(1))));
    Node shifted = nodes.call(Op.SUBTRACT, noisy, apply(mean.constant()));
    values.put(diffuse, laws.value(nodes.over(shifted, apply(term.getValue()))));
    for (Variable state : graph.order()) {
      Definition equation = state.equation();
      if (state.isHidden() && state != diffuse) {
        if (state.isTotal() || !equation.isFormula() || !equation.hasNoLags()) {
          return null;
        }
        values.put(state, laws.draw(state, equation, apply(equation.arguments)));
      }
    }
    for (Variable state : graph.states()) {
      emitter.store(emitter.current(layout.slot(state, 0, false)), values.get(state));
    }
    return emitter.finish(Frame.Use.OTHER);
  }

  @Override
  Node read(Node reference) {
    return values.get(reference.variable);
  }
}
