package io.smclab.equations.internal.graph;

import io.smclab.equations.internal.graph.Node.Kind;
import io.smclab.equations.internal.graph.Table.Binding;
import io.smclab.equations.internal.graph.Table.Element;
import io.smclab.equations.internal.graph.Table.Progress;
import io.smclab.equations.internal.syntax.Expr;
import io.smclab.equations.internal.syntax.Limits;
import io.smclab.equations.internal.syntax.Mistake;
import io.smclab.equations.internal.syntax.Mistakes;
import io.smclab.equations.internal.syntax.Syntax;
import io.smclab.equations.internal.syntax.Syntax.Equation;
import io.smclab.equations.internal.syntax.Syntax.Role;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Pass 4: gives every name its elements, and every constant and derived quantity its value. Sizes
 * depend on constants in any order, so each is worked out when it is first asked for.
 */
final class Elements {
  private static final int MOST_INDICES = 4;

  final Expander expander;

  /** The values of the constants that name no others, as they were written. */
  final Map<String, Object> literals = new TreeMap<>();

  private final Syntax syntax;
  private final Scope scope;
  private final Mistakes mistakes;
  private final Map<String, ?> options;
  private int declaredCount;
  private int definedCount;
  private int parameterCount;
  private Table parameterInHand;
  private Progress substepProgress = Progress.WAITING;
  private int substeps = 1;

  Elements(Syntax syntax, Scope scope, Map<String, ?> options, Mistakes mistakes) {
    this.syntax = syntax;
    this.scope = scope;
    this.options = options;
    this.mistakes = mistakes;
    expander = new Expander(scope, this, mistakes);
  }

  /** Expands every name: the parameters first, in their order, which is that of theta. */
  void expandAll() {
    for (Syntax.Declaration declaration : syntax.declarations()) {
      if (declaration.role() == Role.PARAMETER && scope.tables.containsKey(declaration.name())) {
        parameterInHand = scope.tables.get(declaration.name());
        expand(parameterInHand);
      }
    }
    for (Table table : scope.tables.values()) {
      expand(table);
      if (table.role == Role.DERIVED && table.progress == Progress.DONE) {
        for (List<Integer> indices : table.elements.keySet()) {
          value(table, indices, table.at);
        }
      }
    }
  }

  int substeps() {
    if (substepProgress == Progress.UNDER_WAY) {
      throw new Mistake(syntax.substeps().at, "substeps depends on dt; write it with constants");
    }
    if (substepProgress == Progress.WAITING && syntax.substeps() != null) {
      substepProgress = Progress.UNDER_WAY;
      try {
        substeps = expander.whole(syntax.substeps(), null, "substeps", 1, Limits.SUBSTEPS);
      } catch (Mistake mistake) {
        mistakes.recover(mistake);
      }
      substepProgress = Progress.DONE;
    }
    return substeps;
  }

  /** Makes sure that a name, used at a place, has its elements. */
  void require(Table table, int at) {
    if (table.role == Role.PARAMETER && table.progress == Progress.WAITING) {
      throw new Mistake(
          at,
          "the size of "
              + parameterInHand.name
              + " cannot depend on a parameter; write it with constants");
    }
    if (table.progress == Progress.UNDER_WAY) {
      throw circular(table.name, at);
    }
    expand(table);
    if (table.progress == Progress.FAILED) {
      throw Mistake.echo();
    }
  }

  private static Mistake circular(String name, int at) {
    return new Mistake(
        at, "a cycle: " + name + " depends on itself; write it from parameters and constants");
  }

  /** The value of an element that is not of a series. */
  Node value(Table table, List<Integer> indices, int at) {
    Element element = table.elements.get(indices);
    if (element.value == null) {
      if (element.progress == Progress.UNDER_WAY) {
        throw circular(Table.element(table.name, indices, null), at);
      }
      element.progress = Progress.UNDER_WAY;
      element.value = expander.expand(element.formula, element.binding, Expander.NO_TIME);
      if (element.value.kind == Kind.CONSTANT && Double.isNaN(element.value.value)) {
        mistakes.add(element.formula.at, table.name + " is NaN; write a formula that has a value");
      }
    }
    return element.value;
  }

  private void expand(Table table) {
    if (table.progress != Progress.WAITING) {
      return;
    }
    table.progress = Progress.UNDER_WAY;
    try {
      if (table.declaration == null) {
        define(table);
      } else {
        declare(table);
      }
      table.progress = Progress.DONE;
    } catch (Mistake mistake) {
      table.progress = Progress.FAILED;
      mistakes.recover(mistake);
    }
  }

  private void declare(Table table) {
    List<List<Integer>> all = List.of(List.of());
    for (Expr size : table.declaration.shape()) {
      int length = expander.whole(size, null, "the size", 1, Limits.ELEMENTS);
      requireRoom((long) all.size() * length, table.at);
      List<List<Integer>> longer = new ArrayList<>();
      for (List<Integer> indices : all) {
        for (int k = 1; k <= length; k++) {
          longer.add(Indexing.with(indices, k));
        }
      }
      all = longer;
    }
    declaredCount += all.size();
    requireRoom(declaredCount, table.at);
    for (List<Integer> indices : all) {
      Element element = table.add(indices);
      if (table.role == Role.PARAMETER) {
        element.value = expander.nodes.leaf(Kind.PARAMETER, parameterCount++);
      } else if (table.role.isSeries()) {
        element.variable = new Variable(table.role, table.name, indices, table.at);
      }
    }
    if (table.role == Role.CONSTANT) {
      fillConstant(table);
    }
  }

  private static void requireRoom(long count, int at) {
    if (count > Limits.ELEMENTS) {
      throw Mistake.fatal(
          at,
          "a model has at most "
              + Limits.ELEMENTS
              + " declared elements, and as many expanded equations; write smaller sizes");
    }
  }

  private void fillConstant(Table table) {
    Expr written = table.declaration.value();
    Object given = options.get(table.name);
    if (given == null) {
      given = numbers(written);
      if (isLiteral(written)) {
        literals.put(table.name, given);
      }
    }
    Object shaped = shaped(given, table.extents, 0);
    if (shaped == null) {
      throw wrongShape(table, written.at);
    }
    for (Map.Entry<List<Integer>, Element> entry : table.elements.entrySet()) {
      Object item = shaped;
      for (int index : entry.getKey()) {
        item = ((List<?>) item).get(index - 1);
      }
      entry.getValue().value = expander.nodes.constant((Double) item + 0.0);
    }
  }

  private boolean isLiteral(Expr expr) {
    for (Expr part : expr.parts) {
      if (!isLiteral(part)) {
        return false;
      }
    }
    return expr.loops.isEmpty()
        && (expr.name == null || (expr.isName("pi") && !scope.tables.containsKey("pi")));
  }

  /** A value as a number or as nested lists of numbers. */
  Object numbers(Expr value) {
    if (value.kind != Expr.Kind.LIST) {
      return expander.fixed(value, null, "the value") + 0.0;
    }
    List<Object> items = new ArrayList<>();
    for (Expr item : value.parts) {
      items.add(numbers(item));
    }
    return List.copyOf(items);
  }

  /**
   * A value in a given shape, where one number stands for every element; null if it has another.
   */
  static Object shaped(Object value, int[] extents, int from) {
    if (from == extents.length) {
      return value instanceof Double ? value : null;
    }
    if (from == 0 && value instanceof Double) {
      Object repeated = value;
      for (int k = extents.length - 1; k >= 0; k--) {
        repeated = Collections.nCopies(extents[k], repeated);
      }
      return repeated;
    }
    if (!(value instanceof List<?> items && items.size() == extents[from])) {
      return null;
    }
    for (Object item : items) {
      if (shaped(item, extents, from + 1) == null) {
        return null;
      }
    }
    return value;
  }

  static Mistake wrongShape(Table table, int at) {
    int[] extents = table.extents;
    return new Mistake(
        at,
        "the value does not have the shape of "
            + table.name
            + "; write "
            + switch (extents.length) {
              case 0 -> "one number, or declare " + table.name + "[n]";
              case 1 -> "a list of " + extents[0] + " numbers";
              default -> "a list of " + extents[0] + " lists, each of " + extents[1] + " numbers";
            });
  }

  // The elements of a state are those that have an equation in t.
  private void define(Table table) {
    if (table.extents.length > MOST_INDICES) {
      throw new Mistake(
          table.at, "too many indices; write at most " + MOST_INDICES + ", and a time");
    }
    for (Equation equation : table.equations) {
      Expr target = equation.target();
      if (table.role == Role.STATE && !target.last().isName("t")) {
        continue;
      }
      for (Binding binding : expander.repeat(equation.loops(), null)) {
        List<Integer> indices = indices(table, target, binding);
        requireRoom(++definedCount, target.at);
        if (table.elements.containsKey(indices)) {
          throw twice(
              Table.element(table.name, indices, table.role == Role.STATE ? "t" : null), target.at);
        }
        Element element = table.add(indices);
        if (table.role == Role.STATE) {
          element.variable = new Variable(Role.STATE, table.name, indices, target.at);
        } else {
          element.formula = equation.value();
          element.binding = binding;
        }
      }
    }
  }

  static Mistake twice(String element, int at) {
    return new Mistake(at, element + " is defined twice; remove one equation, or narrow its range");
  }

  /** The indices on the left of an equation, without the time. */
  List<Integer> indices(Table table, Expr target, Binding binding) {
    List<Integer> indices = new ArrayList<>();
    for (Expr index : target.parts.subList(0, table.extents.length)) {
      if (table.role == Role.DERIVED && expander.fixed(index, binding, "the index") < 1) {
        throw new Mistake(
            index.at,
            "indices start at 1. If this is a start, write an equation for "
                + table.name
                + "[t] too");
      }
      int most = table.declaration == null ? Limits.ELEMENTS : table.extents[indices.size()];
      indices.add(expander.whole(index, binding, "the index", 1, most));
    }
    return indices;
  }
}
