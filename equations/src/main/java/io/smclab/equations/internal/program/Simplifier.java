package io.smclab.equations.internal.program;

import io.smclab.equations.internal.graph.Linear;
import io.smclab.equations.internal.graph.Linearizer;
import io.smclab.equations.internal.graph.Node;
import io.smclab.equations.internal.graph.Node.Kind;
import io.smclab.equations.internal.graph.Nodes;
import io.smclab.equations.internal.syntax.Op;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Pass 11: rewrites expressions to need fewer passes over the cloud.
 *
 * <p>Multiplying out changes the rounding: p (N - S) may come out below zero where S is N, and
 * floor(x / 49) below 1 where x is 49. So only a normal's mean and a log-density, which no rounding
 * takes out of range, are {@link #relaxed}. Everything else is {@link #faithful}.
 */
final class Simplifier extends Linearizer {
  /** A shared coefficient times a term that differs between particles. */
  private record Multiple(Node coefficient, Node term) {}

  private final Map<Node, Node> faithful = new HashMap<>();
  private final Node one;

  Simplifier(Nodes nodes) {
    super(nodes, false);
    one = nodes.constant(1);
  }

  /** As written, but with the shared factors of an exponent gathered into one. */
  Node faithful(Node node) {
    if (!node.hasStates() || node.operands.isEmpty()) {
      return node;
    }
    Node done = faithful.get(node);
    if (done == null) {
      if (node.op == Op.EXP) {
        done = exp(factors(node.operand(0)));
      } else {
        List<Node> operands = new ArrayList<>();
        for (Node operand : node.operands) {
          operands.add(faithful(operand));
        }
        done = nodes.like(node, operands);
      }
      faithful.put(node, done);
    }
    return done;
  }

  private Linear factors(Node node) {
    if (node.op == Op.NEGATE) {
      return times(nodes.constant(-1), factors(node.operand(0)));
    }
    if (node.op == Op.MULTIPLY && !node.operand(0).hasStates()) {
      return times(node.operand(0), factors(node.operand(1)));
    }
    if ((node.op == Op.MULTIPLY || node.op == Op.DIVIDE) && !node.operand(1).hasStates()) {
      return times(nodes.call(node.op, one, node.operand(1)), factors(node.operand(0)));
    }
    return term(one, faithful(node));
  }

  /** Multiplied out, with logarithms, products and ratios of exponentials worked out. */
  Node relaxed(Node node) {
    return node(form(node));
  }

  /** Whether it is a shared multiple of an exponential, whose logarithm then costs nothing. */
  boolean isExponential(Node node) {
    return node.hasStates() && multiple(form(node)).term.op == Op.EXP;
  }

  /** A form as one node. */
  Node node(Linear form) {
    if (form.terms().isEmpty()) {
      return form.constant();
    }
    List<Node> operands = new ArrayList<>(List.of(form.constant()));
    for (Map.Entry<Node, Node> term : form.terms().entrySet()) {
      operands.add(term.getValue());
      operands.add(term.getKey());
    }
    return operands.size() == 3 && operands.get(0).is(0) && operands.get(1).is(1)
        ? operands.get(2)
        : nodes.list(Kind.LINEAR, operands);
  }

  @Override
  protected Linear nonlinear(Node node) {
    if (node.op == Op.EXP) {
      return term(one, exp(form(node.operand(0))));
    }
    if (node.op == Op.MULTIPLY || node.op == Op.DIVIDE) {
      return product(node.op, node.operand(0), node.operand(1));
    }
    if ((node.op == Op.LOG || node.op == Op.SQRT) && isExponential(node.operand(0))) {
      Multiple x = multiple(form(node.operand(0)));
      Node shared = nodes.call(node.op, x.coefficient);
      return node.op == Op.LOG
          ? plus(new Linear(shared, Map.of()), exponent(x.term))
          : term(shared, exp(times(nodes.constant(0.5), exponent(x.term))));
    }
    return term(one, faithful(node));
  }

  private Linear product(Op op, Node left, Node right) {
    Multiple x = factor(left);
    Multiple y = factor(right);
    Node coefficient = nodes.call(op, x.coefficient, y.coefficient);
    if (y.term.op != Op.EXP) {
      return term(coefficient, nodes.call(op, x.term, y.term));
    }
    Linear exponent = times(nodes.constant(op == Op.DIVIDE ? -1 : 1), exponent(y.term));
    return x.term.op == Op.EXP
        ? term(coefficient, exp(plus(exponent(x.term), exponent)))
        : term(coefficient, nodes.times(x.term, exp(exponent)));
  }

  // A sum that is a factor stays as written: it may be exactly zero, or a divisor near zero.
  private Multiple factor(Node node) {
    if (!node.hasStates()) {
      return new Multiple(node, one);
    }
    Linear form = form(node);
    return isMultiple(form) ? multiple(form) : new Multiple(one, faithful(node));
  }

  private static boolean isMultiple(Linear form) {
    return form.terms().size() == 1 && form.constant().is(0);
  }

  private Multiple multiple(Linear form) {
    if (!isMultiple(form)) {
      return new Multiple(one, node(form));
    }
    Map.Entry<Node, Node> only = form.terms().entrySet().iterator().next();
    return new Multiple(only.getValue(), only.getKey());
  }

  private Node exp(Linear exponent) {
    return nodes.call(Op.EXP, node(exponent));
  }

  private Linear exponent(Node exponential) {
    Node exponent = exponential.operand(0);
    if (exponent.kind != Kind.LINEAR) {
      return term(one, exponent);
    }
    Map<Node, Node> terms = new LinkedHashMap<>();
    for (int k = 1; k < exponent.operands.size(); k += 2) {
      terms.put(exponent.operand(k + 1), exponent.operand(k));
    }
    return new Linear(exponent.operand(0), terms);
  }
}
