package io.smclab.equations.internal.graph;

import io.smclab.equations.internal.graph.Node.Kind;
import io.smclab.model.ParameterSpace;
import io.smclab.model.Prior;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * The checked graph of a model at given constants. It never changes once it is built, and no order
 * in it depends on the order of the file's equations.
 *
 * @param defaults the parameters' values in the file, as numbers and lists
 * @param constants the value of each constant that names no other, as numbers and lists
 * @param derived the functions of parameters, by the names of their elements
 * @param states the hidden variables, by name, and then the totals
 * @param order the states and the observed, each after those that it reads in its own step
 * @param firstOrder the same for step 1, or empty if no variable has a start at that time
 */
public record Graph(
    ParameterSpace parameters,
    Map<String, Object> defaults,
    Map<String, Prior> priors,
    Map<String, Object> constants,
    Map<String, Node> derived,
    List<Variable> observed,
    List<Variable> inputs,
    List<Variable> states,
    int substeps,
    List<Variable> order,
    List<Variable> firstOrder,
    Start start) {

  /** The values before the first row: the joint laws first, and then the rest in order. */
  public record Start(List<GaussianBlock> blocks, List<Chain> chains, List<Value> values) {}

  /** A variable at a time of 0 or less. The definition's lags count back from that time. */
  public record Value(Variable variable, int time, Definition definition) {}

  /**
   * Linear Gaussian variables with one joint stationary law.
   *
   * @param variables each after those that it reads in its own step
   * @param means the mean of each, in references to the block's variables
   * @param depths for each, at how many times from 0 back it is drawn
   */
  public record GaussianBlock(
      List<Variable> variables, List<Linear> means, List<Integer> depths, int at) {}

  /** A finite chain that has its stationary law at a time, from which {@link Value}s go on. */
  public record Chain(Variable variable, int time) {}

  /** The names of the parameters that the equations in t read. */
  public Set<String> parametersOfSteps() {
    List<Definition> definitions = new ArrayList<>();
    for (Variable variable : order) {
      definitions.add(variable.equation);
    }
    return parametersOf(definitions);
  }

  /** The names of the parameters that the written starts read. */
  public Set<String> parametersOfStarts() {
    List<Definition> definitions = new ArrayList<>();
    for (List<Variable> variables : List.of(order, inputs)) {
      for (Variable variable : variables) {
        definitions.addAll(variable.starts.values());
      }
    }
    return parametersOf(definitions);
  }

  private Set<String> parametersOf(List<Definition> definitions) {
    Set<Node> seen = new HashSet<>();
    Set<String> names = new TreeSet<>();
    for (Definition definition : definitions) {
      collect(definition.arguments, seen, names);
    }
    return names;
  }

  private void collect(List<Node> nodes, Set<Node> seen, Set<String> names) {
    for (Node node : nodes) {
      if (node.kind == Kind.PARAMETER) {
        names.add(parameters.owner(node.index).name());
      } else if (seen.add(node)) {
        collect(node.operands, seen, names);
      }
    }
  }
}
