package io.smclab.equations.internal.graph;

import io.smclab.equations.internal.graph.Graph.GaussianBlock;
import io.smclab.equations.internal.graph.Node.Kind;
import io.smclab.equations.internal.syntax.Family;
import io.smclab.equations.internal.syntax.Limits;
import io.smclab.equations.internal.syntax.Mistakes;
import io.smclab.equations.internal.syntax.Syntax.Role;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Checks the stationary starts. A linear Gaussian variable is drawn jointly with all that it reads,
 * so that, in an ARMA model, x[0] is correlated with the noise e[0] as it should be.
 */
final class Stationary {
  final List<Variable> chains = new ArrayList<>();

  private final List<Variable> order;
  private final Mistakes mistakes;
  private final LinearGaussian linear;
  private final Set<Variable> drawn = new HashSet<>();
  private final Map<Variable, Linear> means = new HashMap<>();
  private final Map<Variable, Integer> places = new HashMap<>();

  // Union-find: each variable points towards the one that stands for its block.
  private final Map<Variable, Variable> links = new HashMap<>();

  Stationary(List<Variable> order, Nodes nodes, Mistakes mistakes) {
    this.order = order;
    this.mistakes = mistakes;
    linear = new LinearGaussian(nodes, true);
    for (Variable variable : order) {
      Definition start = variable.kindOfStart;
      if (start != null && start.family == Family.STATIONARY && drawn.add(variable)) {
        if (variable.equation.valueCount() > 0) {
          addChain(variable, start.at);
        } else {
          addGaussian(variable, start.at);
        }
      }
    }
  }

  boolean draws(Variable variable) {
    return drawn.contains(variable);
  }

  private void addChain(Variable chain, int at) {
    if (chain.equation.valueCount() > Limits.STATIONARY) {
      reportTooLarge(at);
    } else if (readsOnlyItsLast(chain, chain.equation.arguments, new HashSet<>())) {
      chains.add(chain);
    } else {
      mistakes.add(
          at,
          "a stationary chain's chances may read only parameters and "
              + chain.at("t-1")
              + "; write "
              + chain.at("0")
              + " ~ LAW");
    }
  }

  private static boolean readsOnlyItsLast(Variable chain, List<Node> nodes, Set<Node> seen) {
    for (Node node : nodes) {
      if (node.kind == Kind.TIME
          || (node.kind == Kind.REFERENCE && !(node.variable == chain && node.index == 1))
          || (seen.add(node) && !readsOnlyItsLast(chain, node.operands, seen))) {
        return false;
      }
    }
    return true;
  }

  private void addGaussian(Variable root, int at) {
    List<Variable> reached = new ArrayList<>(List.of(root));
    for (int i = 0; i < reached.size(); i++) {
      Variable variable = reached.get(i);
      String obstacle = obstacle(variable, root);
      if (obstacle != null) {
        mistakes.add(at, root.name() + " has no stationary start here: " + obstacle);
        return;
      }
      places.put(variable, at);
      means.put(variable, linear.mean(variable.equation));
      for (Node reference : variable.equation.references) {
        Variable block = block(reference.variable);
        if (block != block(root)) {
          links.put(block, block(root));
        }
        if (drawn.add(reference.variable)) {
          reached.add(reference.variable);
        } else if (reference.variable.equation != null
            && reference.variable.equation.valueCount() > 0) {
          reached.add(reference.variable); // a chain, which is refused in its turn
        }
      }
    }
  }

  private String obstacle(Variable variable, Variable root) {
    String cure = "; write " + root.at("0") + " ~ LAW";
    if (variable.role == Role.INPUT) {
      return "it depends on the input " + variable.name() + cure;
    }
    if (variable.perRow != root.perRow || variable.total) {
      return "it mixes rows and substeps" + cure;
    }
    if (linear.mean(variable.equation) == null && !variable.equation.isFaulty()) {
      return "line "
          + mistakes.line(variable.equation.at)
          + " is not linear Gaussian with fixed coefficients"
          + cure;
    }
    if (!variable.starts.isEmpty()
        || (variable.kindOfStart != null && variable.kindOfStart.family != Family.STATIONARY)) {
      return variable.name()
          + " has another start; write only "
          + variable.at("0")
          + " ~ stationary";
    }
    return null;
  }

  private Variable block(Variable variable) {
    Variable head = variable;
    while (links.containsKey(head)) {
      head = links.get(head);
    }
    if (head != variable) {
      links.put(variable, head);
    }
    return head;
  }

  /** The blocks, given the longest lag from time 0 at which each variable is wanted. */
  List<GaussianBlock> blocks(Map<Variable, Integer> wanted) {
    Map<Variable, List<Variable>> members = new LinkedHashMap<>();
    Map<Variable, Integer> depths = new HashMap<>();
    for (Variable variable : order) {
      if (means.containsKey(variable)) {
        members.putIfAbsent(block(variable), new ArrayList<>());
        members.get(block(variable)).add(variable);
        depths.put(variable, wanted.getOrDefault(variable, 0) + 1);
      }
    }
    List<GaussianBlock> blocks = new ArrayList<>();
    for (List<Variable> variables : members.values()) {
      List<Linear> ownMeans = new ArrayList<>();
      List<Integer> ownDepths = new ArrayList<>();
      int size = 0;
      for (Variable variable : variables) {
        ownMeans.add(means.get(variable));
        ownDepths.add(depths.get(variable));
        size += depths.get(variable);
      }
      int at = places.get(variables.get(0));
      if (size > Limits.STATIONARY) {
        reportTooLarge(at);
      }
      blocks.add(new GaussianBlock(variables, ownMeans, ownDepths, at));
    }
    return blocks;
  }

  private void reportTooLarge(int at) {
    mistakes.add(
        at,
        "a stationary law has at most "
            + Limits.STATIONARY
            + " components, lags or regimes; write the starts as laws");
  }
}
