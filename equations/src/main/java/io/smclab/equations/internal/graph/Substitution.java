package io.smclab.equations.internal.graph;

import io.smclab.equations.internal.graph.Node.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Copies expressions, with other nodes in place of their parameters, time and references. */
public abstract class Substitution {
  private final Nodes nodes;
  private final Map<Node, Node> timeless = new HashMap<>();
  private Map<Node, Node> others = new HashMap<>();

  /** The copies are made by {@code nodes}. */
  protected Substitution(Nodes nodes) {
    this.nodes = nodes;
  }

  /** What takes the place of a leaf that is not a constant. */
  protected abstract Node replace(Node leaf);

  /** Declares that the time and the references now stand for something else. */
  public final void moveOn() {
    others = new HashMap<>();
  }

  /** The copy of one expression. */
  public final Node apply(Node node) {
    Map<Node, Node> copies = node.isTimeless() ? timeless : others;
    Node copy = copies.get(node);
    if (copy == null) {
      if (node.operands.isEmpty()) {
        copy = node.kind == Kind.CONSTANT ? nodes.constant(node.value) : replace(node);
      } else {
        copy = nodes.like(node, apply(node.operands));
      }
      copies.put(node, copy);
    }
    return copy;
  }

  /** The copies of several. */
  public final List<Node> apply(List<Node> originals) {
    List<Node> copies = new ArrayList<>(originals.size());
    for (Node original : originals) {
      copies.add(apply(original));
    }
    return copies;
  }
}
