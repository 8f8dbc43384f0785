package io.smclab.equations.internal.program;

import io.smclab.equations.internal.graph.Definition;
import io.smclab.equations.internal.graph.Node;
import io.smclab.equations.internal.graph.Node.Kind;
import io.smclab.equations.internal.graph.Variable;
import io.smclab.equations.internal.program.Instruction.Code;
import io.smclab.equations.internal.syntax.Limits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The law of a row given its state: its density, and its draws. An instance writes one program. */
final class ObservationBinder extends Binder {
  private final Map<Variable, Node> formulas = new HashMap<>();
  private boolean oneState;

  ObservationBinder(Plan plan) {
    super(plan);
  }

  /** The log-density of a row with nothing missing, fused. Where it gives NaN, use the other. */
  Program quickDensity() {
    for (Variable variable : graph.order()) {
      inlineIfExponential(variable);
    }
    List<Node> densities = new ArrayList<>();
    for (Variable column : graph.observed()) {
      requireCount(column);
      densities.add(laws.densityFormula(column, apply(column.equation().arguments), datum(column)));
    }
    emitter.store(emitter.result(), laws.sum(densities));
    return emitter.finish(Frame.Use.DENSITY);
  }

  // With vol[t] = exp(x[t] / 2) written out, the density needs no logarithm and no division.
  private void inlineIfExponential(Variable variable) {
    Definition equation = variable.equation();
    if (variable.isHidden()
        && !variable.isTotal()
        && equation.isFormula()
        && equation.hasNoLags()
        && !variable.starts().containsKey(1)) {
      Node formula = apply(equation.first());
      if (formula.depth <= Limits.NESTING && laws.simplifiesDensities(formula)) {
        formulas.put(variable, formula);
      }
    }
  }

  /** The log-density of any row, with every argument checked and every edge exact. */
  Program carefulDensity() {
    Node sum = emitter.copy(nodes.constant(0));
    for (Variable column : graph.observed()) {
      requireCount(column);
      emitter.beginBranch(Code.SKIP_IF_MISSING, datum(column));
      Node density = laws.density(column, apply(column.equation().arguments), datum(column));
      emitter.overwrite(sum, nodes.plus(sum, density));
      emitter.endBranch();
    }
    emitter.store(emitter.result(), sum);
    return emitter.finish(Frame.Use.OTHER);
  }

  private void requireCount(Variable column) {
    if (Laws.of(column.equation()).isDiscrete()) {
      emitter.add(Code.REQUIRE_COUNT, 0, List.of(datum(column))).origin =
          laws.origin(column, column.equation());
    }
  }

  /** Draws a row from one state. What the transition has drawn, because it was missing, stands. */
  Program sampler() {
    oneState = true;
    for (Variable column : graph.observed()) {
      if (layout.holds(column)) {
        emitter.beginBranch(Code.SKIP_IF_MISSING, datum(column));
        emitDraw(column);
        emitter.endBranch();
        emitter.beginBranch(Code.SKIP_IF_PRESENT, datum(column));
        emit(column, nodes.leaf(Kind.COMPONENT, layout.slot(column, 0, false)));
        emitter.endBranch();
      } else {
        emitDraw(column);
      }
    }
    return emitter.finish(Frame.Use.OTHER);
  }

  /** Draws the inputs of a row, which must all have laws. */
  Program inputSampler() {
    for (Variable input : graph.inputs()) {
      emitDraw(input);
    }
    return emitter.finish(Frame.Use.OTHER);
  }

  private void emitDraw(Variable column) {
    emit(column, laws.draw(column, column.equation(), apply(column.equation().arguments)));
  }

  private void emit(Variable column, Node value) {
    emitter.add(Code.EMIT, 0, List.of(value)).number = column.column();
  }

  @Override
  Node read(Node reference) {
    if (reference.index == 0 && formulas.containsKey(reference.variable)) {
      return formulas.get(reference.variable);
    }
    int slot = layout.slot(reference.variable, reference.index, false);
    return oneState ? nodes.leaf(Kind.COMPONENT, slot) : emitter.current(slot);
  }
}
