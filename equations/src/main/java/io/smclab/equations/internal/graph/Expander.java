package io.smclab.equations.internal.graph;

import io.smclab.equations.internal.graph.Node.Kind;
import io.smclab.equations.internal.graph.Table.Binding;
import io.smclab.equations.internal.syntax.Expr;
import io.smclab.equations.internal.syntax.Expr.Loop;
import io.smclab.equations.internal.syntax.Family;
import io.smclab.equations.internal.syntax.Limits;
import io.smclab.equations.internal.syntax.Mistake;
import io.smclab.equations.internal.syntax.Mistakes;
import io.smclab.equations.internal.syntax.Op;
import io.smclab.equations.internal.syntax.Syntax.Draw;
import io.smclab.equations.internal.syntax.Syntax.Role;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Turns expressions into nodes, with every index, sum and constant written out. */
final class Expander {
  /** The time of an equation in t. That of a start is 1 or less. */
  static final int EVERY_STEP = Integer.MAX_VALUE;

  /** The time of what may not change with time. */
  static final int NO_TIME = Integer.MIN_VALUE;

  final Nodes nodes = new Nodes();
  final Map<Node, Variable> totals = new LinkedHashMap<>();
  final Indexing indexing;

  private final Scope scope;
  private final Elements elements;
  private final Mistakes mistakes;
  private long terms;
  private int depth;
  private int guards;

  Expander(Scope scope, Elements elements, Mistakes mistakes) {
    this.scope = scope;
    this.elements = elements;
    this.mistakes = mistakes;
    indexing = new Indexing(this, elements);
  }

  Node fault() {
    return nodes.leaf(Kind.FAULT, 0);
  }

  /** Counts terms against the limit. */
  void spend(long count, int at) {
    terms += count;
    if (terms > Limits.TERMS) {
      throw Mistake.fatal(
          at,
          "written out, the model has more than "
              + Limits.TERMS
              + " terms; write shorter ranges, or fewer substeps");
    }
  }

  long spent() {
    return terms;
  }

  /** The node of an expression. A mistake in it is noted, and gives a fault. */
  Node expand(Expr expr, Binding binding, int time) {
    spend(1, expr.at);
    depth++;
    try {
      Node node = depth > Limits.DEPTH + Limits.NESTING ? null : convert(expr, binding, time);
      if (node == null || node.depth > Limits.DEPTH + Limits.NESTING) {
        throw Mistake.fatal(
            expr.at,
            "more than "
                + Limits.DEPTH
                + " operations follow one another; write a sum, or a closed form");
      }
      return node;
    } catch (Mistake mistake) {
      mistakes.recover(mistake);
      return fault();
    } finally {
      depth--;
    }
  }

  private Node convert(Expr expr, Binding binding, int time) {
    return switch (expr.kind) {
      case NUMBER -> nodes.constant(expr.number);
      case NAME -> name(expr, binding, time, 0);
      case CALL -> call(expr, binding, time);
      case LIST -> throw new Mistake(expr.at, "a list cannot stand here; write ( ) to group");
      case SUM -> {
        List<Node> parts = new ArrayList<>();
        for (Binding each : repeat(expr.loops, binding)) {
          parts.add(expand(expr.parts.get(0), each, time));
        }
        yield nodes.sum(parts);
      }
    };
  }

  /** The right side of an equation: {@code law} if there is one, and otherwise {@code value}. */
  Definition define(Expr value, Draw law, Binding binding, int time, int at) {
    if (law == null) {
      return new Definition(null, List.of(), List.of(expand(value, binding, time)), at);
    }
    if (law.family() == Family.DIRICHLET) {
      throw new Mistake(law.at(), "dirichlet is only a prior; write gamma draws, over their sum");
    }
    List<Node> arguments = new ArrayList<>();
    for (Expr argument : law.arguments()) {
      if (law.family() == Family.CATEGORICAL) {
        arguments.addAll(vector(argument, binding, time));
      } else {
        arguments.add(expand(argument, binding, time));
      }
    }
    return new Definition(law.family(), law.names(), arguments, at);
  }

  /** A finite number that the constants determine. */
  double fixed(Expr expr, Binding binding, String what) {
    Node node = expand(expr, binding, NO_TIME);
    if (node.isFaulty()) {
      throw Mistake.echo();
    }
    if (node.kind != Kind.CONSTANT) {
      throw new Mistake(expr.at, what + " cannot depend on a parameter; write it with constants");
    }
    if (!Double.isFinite(node.value)) {
      throw new Mistake(expr.at, what + " is " + node.value + "; write a finite number");
    }
    return node.value;
  }

  int whole(Expr expr, Binding binding, String what, int least, int most) {
    double value = fixed(expr, binding, what);
    if (value != Math.rint(value) || value < least || value > most) {
      throw new Mistake(
          expr.at,
          what + " is " + show(value) + "; write a whole number from " + least + " to " + most);
    }
    return (int) value;
  }

  static String show(double value) {
    return value == (int) value ? Integer.toString((int) value) : Double.toString(value);
  }

  /** Every combination of the loops' indices. A range that runs backwards is empty. */
  List<Binding> repeat(List<Loop> loops, Binding outer) {
    List<Binding> all = new ArrayList<>();
    all.add(outer);
    for (Loop loop : loops) {
      List<Binding> inner = new ArrayList<>();
      for (Binding binding : all) {
        int from = whole(loop.from(), binding, "the range's start", -Limits.TERMS, Limits.TERMS);
        int to = whole(loop.to(), binding, "the range's end", -Limits.TERMS, Limits.TERMS);
        spend(Math.max(0, to - from + 1), loop.at());
        for (int value = from; value <= to; value++) {
          inner.add(new Binding(loop.name(), value, binding));
        }
      }
      all = inner;
    }
    return all;
  }

  private Node call(Expr expr, Binding binding, int time) {
    if (expr.op == Op.LOG && expr.last().op == Op.EXP) {
      return expand(expr.last().last(), binding, time); // before a constant can overflow
    }
    Node x = expand(expr.parts.get(0), binding, time);
    Node zero = nodes.constant(0);
    return switch (expr.op) {
      case TOTAL -> total(expr, x, time);
      case IF ->
          nodes.choose(
              x,
              guarded(x, true, expr.parts.get(1), binding, time),
              guarded(x, false, expr.parts.get(2), binding, time));
      case AND -> nodes.choose(x, truth(guarded(x, true, expr.last(), binding, time)), zero);
      case OR ->
          nodes.choose(x, nodes.constant(1), truth(guarded(x, false, expr.last(), binding, time)));
      default ->
          expr.parts.size() == 1
              ? nodes.call(expr.op, x)
              : nodes.call(expr.op, x, expand(expr.last(), binding, time));
    };
  }

  private Node truth(Node x) {
    return nodes.call(Op.NOT_EQUAL, x, nodes.constant(0));
  }

  // A branch that the constants rule out may have an index out of range, so it is never expanded.
  private Node guarded(Node condition, boolean when, Expr branch, Binding binding, int time) {
    if (condition.kind == Kind.CONSTANT) {
      return (condition.value != 0) == when ? expand(branch, binding, time) : condition;
    }
    guards++;
    Node node = condition.isFaulty() ? condition : expand(branch, binding, time);
    guards--;
    return node;
  }

  private Node total(Expr expr, Node term, int time) {
    if (time != EVERY_STEP) {
      throw new Mistake(expr.at, "total sums over substeps; write it in an equation in t");
    }
    if (elements.substeps() == 1) {
      return term;
    }
    Variable total = totals.get(term);
    if (total == null) {
      total = new Variable(Role.STATE, "total(...)", List.of(), expr.at);
      total.total = true;
      total.equation = new Definition(null, List.of(), List.of(term), expr.at);
      totals.put(term, total);
    }
    return nodes.reference(total, 0);
  }

  private List<Node> vector(Expr expr, Binding binding, int time) {
    List<Node> items = new ArrayList<>();
    if (scope.faulty.contains(expr)) {
      throw Mistake.echo();
    } else if (expr.kind == Expr.Kind.LIST) {
      for (Expr item : expr.parts) {
        items.add(expand(item, binding, time));
      }
    } else if (expr.op == Op.IF) {
      Node condition = expand(expr.parts.get(0), binding, time);
      if (condition.kind == Kind.CONSTANT && !Double.isNaN(condition.value)) {
        return vector(expr.parts.get(condition.value == 0 ? 2 : 1), binding, time);
      }
      guards++;
      List<Node> yes = vector(expr.parts.get(1), binding, time);
      List<Node> no = vector(expr.parts.get(2), binding, time);
      guards--;
      if (yes.size() != no.size()) {
        throw new Mistake(
            expr.at, "the two vectors differ in length; write as many chances in each");
      }
      for (int k = 0; k < yes.size(); k++) {
        items.add(nodes.choose(condition, yes.get(k), no.get(k)));
      }
    } else if (expr.kind == Expr.Kind.NAME && scope.tables.containsKey(expr.name)) {
      int[] extents = ready(expr, time).extents;
      for (int k = 1; extents.length > 0 && k <= extents[extents.length - 1]; k++) {
        items.add(name(expr, binding, time, k));
      }
    }
    if (items.isEmpty()) {
      throw new Mistake(
          expr.at,
          "categorical needs a vector of chances; write a vector p, a row moves[i], or [a, b, c]");
    }
    return items;
  }

  // For an item of a vector, `item` is the index that was left out; otherwise it is 0.
  private Node name(Expr expr, Binding binding, int time, int item) {
    if (scope.faulty.contains(expr)) {
      return fault();
    }
    for (Binding index = binding; index != null; index = index.outer()) {
      if (index.name().equals(expr.name)) {
        return nodes.constant(index.value());
      }
    }
    if (!scope.tables.containsKey(expr.name)) {
      return builtIn(expr, time);
    }
    Table table = ready(expr, time);
    List<Node> indices = new ArrayList<>();
    for (int k = 0; k < table.extents.length; k++) {
      if (item > 0 && k == table.extents.length - 1) {
        indices.add(nodes.constant(item));
      } else {
        indices.add(expand(expr.parts.get(k), binding, time));
        indexing.check(table, k, indices.get(k), expr.parts.get(k).at, guards > 0);
      }
    }
    int lag =
        table.role.isSeries()
            ? indexing.lag(table, expand(expr.last(), binding, time), time, expr.last().at)
            : 0;
    return indexing.lookUp(table, indices, List.of(), lag, expr.at);
  }

  private Table ready(Expr expr, int time) {
    Table table = scope.tables.get(expr.name);
    if (table.role.isSeries() && time == NO_TIME) {
      throw timeless(expr);
    }
    elements.require(table, expr.at);
    return table;
  }

  private Node builtIn(Expr expr, int time) {
    if (!expr.name.equals("t")) {
      return nodes.constant(expr.name.equals("pi") ? Math.PI : 1.0 / elements.substeps());
    }
    if (time == NO_TIME) {
      throw timeless(expr);
    }
    if (time != EVERY_STEP) {
      throw new Mistake(expr.at, "a start has no t; write the time as a number, as in x[0]");
    }
    return nodes.leaf(Kind.TIME, 0);
  }

  private static Mistake timeless(Expr expr) {
    return new Mistake(
        expr.at,
        expr.name + " changes with time, and this may not; write it in an equation NAME[t] = ...");
  }
}
