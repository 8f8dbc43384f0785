package io.smclab.equations.internal.graph;

import io.smclab.equations.internal.graph.Graph.Chain;
import io.smclab.equations.internal.graph.Graph.GaussianBlock;
import io.smclab.equations.internal.graph.Graph.Value;
import io.smclab.equations.internal.syntax.Family;
import io.smclab.equations.internal.syntax.Mistakes;
import io.smclab.equations.internal.syntax.Syntax.Role;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Pass 8: finds every value from before the series that the equations read, and what defines it. An
 * item here is a reference whose lag counts back from time 0.
 */
final class Starts extends Ordering {
  private final Nodes nodes;
  private final Mistakes mistakes;
  private final Stationary stationary;
  private final Map<Node, Integer> readers = new HashMap<>();
  private final Map<Node, Definition> definitions = new HashMap<>();
  private final Map<Variable, Integer> deepest = new HashMap<>();
  private final Set<Variable> reported = new HashSet<>();
  private final List<Node> roots = new ArrayList<>();
  private final Expander expander;

  private Starts(List<Variable> order, Expander expander, Mistakes mistakes) {
    super(mistakes);
    this.expander = expander;
    this.mistakes = mistakes;
    nodes = expander.nodes;
    stationary = new Stationary(order, nodes, mistakes);
  }

  static Graph.Start of(
      List<Variable> order, List<Variable> inputs, Expander expander, Mistakes mistakes) {
    Starts starts = new Starts(order, expander, mistakes);
    boolean startsAtOne = false;
    for (Variable variable : order) {
      startsAtOne |= variable.starts.containsKey(1);
    }
    for (Variable variable : order) {
      starts.addReadBy(variable, startsAtOne);
    }
    for (List<Variable> variables : List.of(order, inputs)) {
      for (Variable variable : variables) {
        for (int time : variable.starts.keySet()) {
          if (time < 1) {
            starts.roots.add(starts.nodes.reference(variable, -time));
          }
        }
      }
    }
    return starts.resolve();
  }

  private void addReadBy(Variable reader, boolean startsAtOne) {
    Definition first = reader.definition(true);
    for (Node reference : first.references) {
      if (startsAtOne && reference.index > 0 && reader.countsSubsteps(reference)) {
        mistakes.add(
            first.at,
            "with a start at time 1, no substeps lead to the first row; write "
                + (reader.total ? "total of the present step alone" : reader.at("1") + " too")
                + ", or write every start at time 0");
        return;
      }
      addEarlier(reference, 1, first);
    }
    for (Node reference : reader.equation.references) {
      addEarlier(reference, 2, reader.equation);
      Variable read = reference.variable;
      boolean byRows = !read.perRow && !reader.countsSubsteps(reference);
      // A start that is worked out would lie a substep before time 0, and not a row.
      if (byRows
          && reference.index > 1
          && !read.starts.containsKey(-1)
          && (stationary.draws(read) || read.equation.hasNoLags())) {
        mistakes.add(
            reader.equation.at,
            "this lag counts rows, so its starts must be given; write "
                + read.at("0")
                + ", "
                + read.at("-1")
                + " and so on");
      }
    }
  }

  // The times before the series that a reference reaches from step `from` on.
  private void addEarlier(Node reference, int from, Definition reader) {
    expander.spend(Math.max(0, reference.index - 1), reader.at);
    for (int lag = 0; lag <= reference.index - from; lag++) {
      Node item = nodes.reference(reference.variable, lag);
      if (readers.putIfAbsent(item, reader.at) == null) {
        roots.add(item);
      }
    }
  }

  private Graph.Start resolve() {
    List<Node> sorted = sort(roots);
    List<GaussianBlock> blocks = stationary.blocks(deepest);
    List<Chain> chains = new ArrayList<>();
    List<Value> values = new ArrayList<>();
    for (Variable chain : stationary.chains) {
      int earliest = -deepest.getOrDefault(chain, 0);
      chains.add(new Chain(chain, earliest));
      for (int time = earliest + 1; time <= 0; time++) {
        values.add(new Value(chain, time, chain.equation));
      }
    }
    for (Node item : sorted) {
      if (definitions.containsKey(item)) {
        values.add(new Value(item.variable, -item.index, definitions.get(item)));
      }
    }
    return new Graph.Start(blocks, chains, values);
  }

  @Override
  List<Node> needs(Node item) {
    Variable variable = item.variable;
    if (stationary.draws(variable)) {
      deepest.put(variable, Math.max(item.index, deepest.getOrDefault(variable, 0)));
      return List.of();
    }
    Definition definition = definition(variable, -item.index);
    if (definition == null) {
      reportMissing(item);
      return List.of();
    }
    definitions.put(item, definition);
    expander.spend(definition.size, definition.at);
    List<Node> needs = new ArrayList<>();
    for (Node reference : definition.references) {
      int lag = item.index + reference.index;
      if (lag >= 0) { // an input of the first row is at hand
        Node needed = nodes.reference(reference.variable, lag);
        readers.putIfAbsent(needed, definition.at);
        needs.add(needed);
      }
    }
    return needs;
  }

  private Definition definition(Variable variable, int time) {
    Definition written = variable.starts.get(time);
    if (written != null) {
      return written;
    }
    // A simulation has to start somewhere.
    if (variable.kindOfStart != null && variable.kindOfStart.family == Family.DIFFUSE) {
      return new Definition(null, List.of(), List.of(nodes.constant(0)), variable.kindOfStart.at);
    }
    if (variable.role != Role.STATE || !variable.equation.hasNoLags()) {
      return null;
    }
    for (Node reference : variable.equation.references) {
      if (reference.variable.total) {
        return null;
      }
    }
    return variable.equation;
  }

  private void reportMissing(Node item) {
    String name = name(item);
    if (!item.variable.incomplete && reported.add(item.variable)) {
      mistakes.add(
          item.variable.isHidden() ? item.variable.equation.at : item.variable.at,
          "a missing start: line "
              + mistakes.line(readers.get(item))
              + " reads "
              + name
              + ", from before the series; write "
              + name
              + " = VALUE or "
              + name
              + " ~ LAW");
    }
  }

  @Override
  String name(Node item) {
    return item.variable.at(Integer.toString(-item.index));
  }

  @Override
  int place(Node item) {
    return definitions.get(item).at;
  }
}
