package io.smclab.equations.internal.graph;

import io.smclab.equations.internal.graph.Node.Kind;
import io.smclab.equations.internal.graph.Table.Element;
import io.smclab.equations.internal.syntax.Limits;
import io.smclab.equations.internal.syntax.Mistake;
import io.smclab.equations.internal.syntax.Syntax.Role;
import java.util.ArrayList;
import java.util.List;

/** Finds the element that indices and a time stand for. An index that varies selects among all. */
final class Indexing {
  /** An index that is a variable, and so can be checked only once its law is known. */
  record Lookup(Variable index, String name, int extent, int at) {}

  final List<Lookup> lookups = new ArrayList<>();

  private final Expander expander;
  private final Elements elements;
  private final Nodes nodes;
  private final Linearizer linearizer;

  Indexing(Expander expander, Elements elements) {
    this.expander = expander;
    this.elements = elements;
    nodes = expander.nodes;
    linearizer = new Linearizer(nodes, true);
  }

  /** Checks index k of a name. One under a condition may be out of range where that fails. */
  void check(Table table, int k, Node index, int at, boolean guarded) {
    int extent = table.extents[k];
    if (index.isFaulty()) {
      throw Mistake.echo();
    }
    if (index.kind == Kind.CONSTANT
        && !(index.value >= 1 && index.value <= extent && index.value == Math.rint(index.value))) {
      throw new Mistake(
          at,
          "the index "
              + Expander.show(index.value)
              + " is out of range for "
              + table.name
              + "; write one from 1 to "
              + extent);
    }
    if (index.kind == Kind.REFERENCE && !guarded) {
      lookups.add(new Lookup(index.variable, table.name, extent, at));
    }
  }

  /** How far the time {@code when} lies before that of its equation. */
  int lag(Table table, Node when, int time, int at) {
    if (when.isFaulty()) {
      throw Mistake.echo();
    }
    Linear form = linearizer.form(when);
    Node slope = form.terms().get(nodes.leaf(Kind.TIME, 0));
    boolean step = time == Expander.EVERY_STEP;
    if (form.constant().kind != Kind.CONSTANT
        || form.constant().value != Math.rint(form.constant().value)
        || (step
            ? form.terms().size() != 1 || slope == null || !slope.is(1)
            : !form.terms().isEmpty())) {
      throw new Mistake(
          at,
          step
              ? "a time is t less a fixed whole number; write t or t-1. To keep a start, write kept[t] = kept[t-1]"
              : "a start reads fixed times; write a whole number, as in x[0]");
    }
    double lag = (step ? 0 : time) - form.constant().value;
    boolean firstInput = !step && table.role == Role.INPUT && when.is(1);
    if (lag < 0 && !firstInput) {
      throw new Mistake(
          at, "this lies in the future; write " + (step ? "t" : time) + " or an earlier time");
    }
    if (lag > Limits.LAG || (!step && time - lag < -Limits.LAG)) {
      throw new Mistake(at, "a lag is at most " + Limits.LAG + "; write a shorter one");
    }
    return (int) lag;
  }

  /** The element at some indices, of which the first are {@code known}. */
  Node lookUp(Table table, List<Node> indices, List<Integer> known, int lag, int at) {
    expander.spend(1, at);
    if (known.size() == indices.size()) {
      Element element = table.elements.get(known);
      if (element == null) {
        String name = Table.element(table.name, known, table.role.isSeries() ? "t" : null);
        throw new Mistake(at, "no equation defines " + name + "; write one, or widen a range");
      }
      return element.variable == null
          ? elements.value(table, known, at)
          : nodes.reference(element.variable, lag);
    }
    Node index = indices.get(known.size());
    if (index.kind == Kind.CONSTANT) {
      return lookUp(table, indices, with(known, (int) index.value), lag, at);
    }
    List<Node> operands = new ArrayList<>(List.of(index));
    for (int k = 1; k <= table.extents[known.size()]; k++) {
      operands.add(lookUp(table, indices, with(known, k), lag, at));
    }
    return nodes.list(Kind.SELECT, operands);
  }

  static List<Integer> with(List<Integer> indices, int next) {
    List<Integer> longer = new ArrayList<>(indices);
    longer.add(next);
    return longer;
  }
}
