package io.smclab.equations.internal.graph;

import io.smclab.equations.internal.graph.Indexing.Lookup;
import io.smclab.equations.internal.graph.Table.Binding;
import io.smclab.equations.internal.graph.Table.Element;
import io.smclab.equations.internal.graph.Table.Progress;
import io.smclab.equations.internal.syntax.Expr;
import io.smclab.equations.internal.syntax.Family;
import io.smclab.equations.internal.syntax.Limits;
import io.smclab.equations.internal.syntax.Mistake;
import io.smclab.equations.internal.syntax.Mistakes;
import io.smclab.equations.internal.syntax.Syntax;
import io.smclab.equations.internal.syntax.Syntax.Declaration;
import io.smclab.equations.internal.syntax.Syntax.Equation;
import io.smclab.equations.internal.syntax.Syntax.Role;
import io.smclab.model.Parameter;
import io.smclab.model.ParameterSpace;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Pass 6, which expands the equations of the series; and the order of passes 3 to 8. */
public final class Checker {
  private final Syntax syntax;
  private final Mistakes mistakes;
  private final Scope scope;
  private final Elements elements;
  private final Expander expander;
  private final Parameters parameters;
  private final List<Variable> observed = new ArrayList<>();
  private final List<Variable> inputs = new ArrayList<>();
  private final List<Variable> states = new ArrayList<>();

  private Checker(Syntax syntax, Map<String, ?> options, Mistakes mistakes) {
    this.syntax = syntax;
    this.mistakes = mistakes;
    scope = new Scope(syntax, mistakes);
    elements = new Elements(syntax, scope, options, mistakes);
    expander = elements.expander;
    parameters = new Parameters(elements, !options.isEmpty());
  }

  /**
   * The graph of a file, which is of no use if a mistake has been noted.
   *
   * @param options numbers and lists of them, in place of the values of some constants
   * @throws Mistake if a limit is passed
   */
  public static Graph check(Syntax syntax, Map<String, ?> options, Mistakes mistakes) {
    return new Checker(syntax, options, mistakes).graph();
  }

  private Graph graph() {
    elements.expandAll();
    int substeps = elements.substeps();
    long before = expander.spent();
    Map<String, Node> derived = new TreeMap<>();
    for (Table table : scope.tables.values()) {
      if (table.progress == Progress.DONE && table.role.isSeries()) {
        defineSeries(table);
      } else if (table.progress == Progress.DONE && table.role == Role.DERIVED) {
        for (Map.Entry<List<Integer>, Element> entry : table.elements.entrySet()) {
          derived.put(Table.element(table.name, entry.getKey(), null), entry.getValue().value);
        }
      }
    }
    if (substeps > 1) {
      expander.spend((expander.spent() - before) * (substeps - 1), syntax.substeps().at);
    }
    readDeclarations();
    List<Variable> order = order(false);
    nameTotals(order);
    if (substeps > 1) {
      StepOrder.divideIntoSubsteps(order, mistakes);
    }
    boolean startsAtOne = false;
    for (Variable state : states) {
      startsAtOne |= state.starts.containsKey(1);
    }
    checkLookups();
    checkLinearGaussian(order);
    return new Graph(
        ParameterSpace.of(parameters.list.toArray(new Parameter[0])),
        Collections.unmodifiableMap(parameters.defaults),
        Collections.unmodifiableMap(parameters.priors),
        elements.literals,
        derived,
        observed,
        inputs,
        states,
        substeps,
        order,
        startsAtOne ? order(true) : List.of(),
        Starts.of(order, inputs, expander, mistakes));
  }

  private void readDeclarations() {
    boolean observes = false;
    for (Declaration declaration : syntax.declarations()) {
      Table table = scope.tables.get(declaration.name());
      observes |= declaration.role() == Role.OBSERVED;
      if (table == null || table.progress != Progress.DONE) {
        continue;
      }
      try {
        if (table.role == Role.PARAMETER) {
          parameters.add(table);
        } else if (table.role.isSeries()) {
          addColumns(table, table.role == Role.INPUT ? inputs : observed);
        }
      } catch (Mistake mistake) {
        mistakes.recover(mistake);
      }
    }
    if (!observes && syntax.unread().isEmpty()) {
      mistakes.add(0, "the model observes nothing; write 'observed y' and y[t] ~ LAW");
    }
  }

  private void addColumns(Table table, List<Variable> columns) {
    Syntax.Draw law = table.declaration.law();
    if (law != null && law.family().isStart()) {
      throw new Mistake(law.at(), "this is only a start; write a law, such as normal(0, sd = 1)");
    }
    Definition simulated =
        law == null ? null : expander.define(null, law, null, Expander.NO_TIME, table.at);
    for (Element element : table.elements.values()) {
      element.variable.column = columns.size();
      columns.add(element.variable);
      if (simulated != null) {
        element.variable.equation = simulated;
      }
    }
  }

  private void defineSeries(Table table) {
    boolean whole = true;
    for (Equation equation : table.equations) {
      try {
        for (Binding binding : expander.repeat(equation.loops(), null)) {
          define(table, equation, binding);
        }
      } catch (Mistake mistake) {
        mistakes.recover(mistake);
        whole = false;
      }
    }
    // What lacks a definition gets a faulty one, which needs no start.
    Definition fault = new Definition(null, List.of(), List.of(expander.fault()), table.at);
    for (Element element : table.elements.values()) {
      Variable variable = element.variable;
      if (variable.equation == null && table.role != Role.INPUT) {
        if (whole) {
          mistakes.add(
              table.at, variable.name() + " has no law; write " + variable.at("t") + " ~ LAW");
        }
        variable.equation = fault;
      }
      variable.incomplete = !whole;
      if (variable.isHidden()) {
        states.add(variable);
      }
    }
  }

  private void define(Table table, Equation equation, Binding binding) {
    Expr target = equation.target();
    List<Integer> indices = elements.indices(table, target, binding);
    if (!table.elements.containsKey(indices)) {
      throw new Mistake(
          target.at,
          "this is a start, but no equation defines "
              + Table.element(table.name, indices, "t")
              + "; write one");
    }
    Variable variable = table.elements.get(indices).variable;
    boolean step = target.last().isName("t");
    int latest = variable.isHidden() ? 1 : 0;
    int time =
        step
            ? Expander.EVERY_STEP
            : expander.whole(target.last(), binding, "the time of a start", -Limits.LAG, latest);
    if (variable.role == Role.INPUT && step) {
      throw new Mistake(
          target.at,
          table.name
              + " is an input, which the data give; to simulate it, write input "
              + table.name
              + " ~ LAW");
    }
    Definition definition =
        expander.define(equation.value(), equation.law(), binding, time, target.at);
    if (definition.isKindOfStart()
        && (step
            || variable.role == Role.INPUT
            || (definition.family == Family.DIFFUSE && !variable.isHidden()))) {
      throw new Mistake(equation.law().at(), "this is only the start of a state; write a law here");
    }
    if (!step) {
      addStart(variable, time, definition);
    } else if (variable.equation == null) {
      variable.equation = definition;
    } else {
      throw Elements.twice(variable.at("t"), target.at);
    }
  }

  private static void addStart(Variable variable, int time, Definition start) {
    Definition kind = variable.kindOfStart;
    if (kind == null
        ? start.isKindOfStart() && !variable.starts.isEmpty()
        : kind.family != start.family) {
      throw new Mistake(
          start.at,
          "a "
              + (kind == null ? start : kind).family.spelling()
              + " start covers every lag of "
              + variable.name()
              + "; write no other");
    }
    if (start.isKindOfStart()) {
      variable.kindOfStart = start;
    } else if (variable.starts.putIfAbsent(time, start) != null) {
      throw Elements.twice(variable.at(Integer.toString(time)), start.at);
    }
  }

  private List<Variable> order(boolean firstStep) {
    List<Variable> roots = new ArrayList<>(states);
    roots.addAll(observed);
    return StepOrder.of(roots, firstStep, expander.nodes, mistakes);
  }

  private void nameTotals(List<Variable> order) {
    int count = 0;
    for (Variable variable : order) {
      if (variable.total) {
        Node term = variable.equation.first();
        boolean plain = term.variable != null && term.index == 0;
        variable.base = "total(" + (plain ? term.variable.name() : ++count) + ")";
        states.add(variable);
      }
    }
  }

  private void checkLookups() {
    for (Lookup lookup : expander.indexing.lookups) {
      Definition law = lookup.index().equation;
      if (law != null
          && law.valueCount() > 0
          && (law.leastValue() == 0 || law.valueCount() > lookup.extent())) {
        mistakes.add(
            lookup.at(),
            lookup.index().name()
                + " runs from "
                + law.leastValue()
                + " to "
                + (law.leastValue() + law.valueCount() - 1)
                + ", out of range for "
                + lookup.name()
                + "; write an index from 1 to "
                + lookup.extent());
      }
    }
  }

  private void checkLinearGaussian(List<Variable> order) {
    LinearGaussian linear = new LinearGaussian(expander.nodes, false);
    List<Variable> diffuse = new ArrayList<>();
    Variable noiseless = null;
    for (Variable variable : order) {
      if (variable.kindOfStart != null && variable.kindOfStart.family == Family.DIFFUSE) {
        diffuse.add(variable);
      } else if (!variable.isHidden()
          && variable.equation.isFormula()
          && !variable.equation.isFaulty()) {
        noiseless = variable;
      }
    }
    Variable exception = linear.exception(diffuse);
    if (exception != null) {
      Variable blamed = diffuse.contains(exception) ? exception : diffuse.get(0);
      mistakes.add(
          blamed.kindOfStart.at,
          "a diffuse start is for linear Gaussian states, and line "
              + mistakes.line(exception.equation.at)
              + " is not; write "
              + blamed.at("0")
              + " ~ LAW");
    }
    exception = noiseless == null ? null : linear.exception(observed);
    if (exception != null) {
      mistakes.add(
          noiseless.equation.at,
          "an observation with no noise is for linear Gaussian models, and line "
              + mistakes.line(exception.equation.at)
              + " is not; write "
              + noiseless.at("t")
              + " ~ LAW");
    }
  }
}
