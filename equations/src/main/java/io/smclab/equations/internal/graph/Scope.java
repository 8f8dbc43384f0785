package io.smclab.equations.internal.graph;

import io.smclab.equations.internal.graph.Table.Progress;
import io.smclab.equations.internal.syntax.Expr;
import io.smclab.equations.internal.syntax.Expr.Loop;
import io.smclab.equations.internal.syntax.Family;
import io.smclab.equations.internal.syntax.Mistakes;
import io.smclab.equations.internal.syntax.Op;
import io.smclab.equations.internal.syntax.Syntax;
import io.smclab.equations.internal.syntax.Syntax.Declaration;
import io.smclab.equations.internal.syntax.Syntax.Draw;
import io.smclab.equations.internal.syntax.Syntax.Equation;
import io.smclab.equations.internal.syntax.Syntax.Role;
import io.smclab.method.Estimate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Pass 3: finds what each name stands for, and checks every use of one, even in a branch that the
 * constants rule out.
 */
final class Scope {
  private static final Set<String> RESULTS =
      Set.of(Estimate.LOGLIK, Estimate.STATE, Estimate.PREDICTED_STATE);

  final SortedMap<String, Table> tables = new TreeMap<>();

  /** The expressions whose mistakes are noted. */
  final Set<Expr> faulty = new HashSet<>();

  private final Syntax syntax;
  private final Mistakes mistakes;
  private final Set<String> unread;
  private final List<String> indices = new ArrayList<>();

  Scope(Syntax syntax, Mistakes mistakes) {
    this.syntax = syntax;
    this.mistakes = mistakes;
    unread = new HashSet<>(syntax.unread());
    for (Declaration declaration : syntax.declarations()) {
      declare(declaration);
    }
    for (Equation equation : syntax.equations()) {
      Expr target = equation.target();
      if (!target.parts.isEmpty() && target.last().mentions("t")) {
        define(target, Role.STATE, target.parts.size() - 1);
      }
    }
    for (Equation equation : syntax.equations()) {
      assign(equation);
    }
    checkUses();
    for (Table table : tables.values()) {
      table.progress = unread.contains(table.name) ? Progress.FAILED : table.progress;
    }
  }

  private void declare(Declaration declaration) {
    String name = declaration.name();
    Table earlier = tables.get(name);
    if (earlier != null) {
      refuse(
          name,
          declaration.at(),
          name + " is already declared in line " + mistakes.line(earlier.at) + "; rename one");
      return;
    }
    add(
        new Table(
            name, declaration.role(), declaration.shape().size(), declaration.at(), declaration));
  }

  private void define(Expr target, Role role, int rank) {
    if (!tables.containsKey(target.name) && !unread.contains(target.name)) {
      add(new Table(target.name, role, rank, target.at, null));
    }
  }

  private void add(Table table) {
    String name = table.name;
    if (name.equals("t")) {
      mistakes.add(table.at, "t is the step; choose another name");
      return;
    }
    if (name.equals("dt") && syntax.substeps() != null) {
      refuse(name, table.at, "with substeps K, dt is 1 / K; choose another name");
    } else if (RESULTS.contains(name)
        && (table.role == Role.PARAMETER || table.role == Role.DERIVED)) {
      refuse(name, table.at, "the results have a " + name + " of their own; choose another name");
    }
    tables.put(name, table);
  }

  private void assign(Equation equation) {
    Expr target = equation.target();
    String name = target.name;
    define(target, Role.DERIVED, target.parts.size());
    Table table = tables.get(name);
    if (table == null || unread.contains(name)) {
      return;
    }
    if (table.role == Role.PARAMETER || table.role == Role.CONSTANT) {
      mistakes.add(
          target.at,
          name
              + " is a "
              + table.role.name().toLowerCase(Locale.ROOT)
              + ", and has no equation; write its "
              + (equation.law() == null ? "value" : "prior")
              + " in its declaration, in line "
              + mistakes.line(table.at));
    } else if (table.role == Role.DERIVED && equation.law() != null) {
      refuse(
          name,
          target.at,
          name
              + " is drawn, but has no equation in t; write "
              + name
              + "[t] ~ LAW or "
              + name
              + "[t] = "
              + name
              + "[t-1], or declare it as a parameter");
    } else if (target.parts.size() != table.indexCount()) {
      refuse(
          name,
          target.at,
          "the indices do not match those of " + name + "; write " + table.pattern());
    } else if (table.role.isSeries() && target.last().mentions("t") && !target.last().isName("t")) {
      refuse(
          name,
          target.last().at,
          "the left side is at time t; write " + table.pattern() + ", with lags on the right");
    } else {
      table.equations.add(equation);
    }
  }

  private void refuse(String name, int at, String message) {
    mistakes.add(at, message);
    unread.add(name);
  }

  private void checkUses() {
    for (Declaration declaration : syntax.declarations()) {
      checkAll(declaration.shape());
      if (declaration.bounds() != null) {
        check(declaration.bounds().lower(), false);
        check(declaration.bounds().upper(), false);
      }
      check(declaration.value(), false);
      check(declaration.law());
    }
    check(syntax.substeps(), false);
    for (Equation equation : syntax.equations()) {
      enter(equation.loops());
      if (indices.contains("t")) {
        unread.add(equation.target().name);
      }
      checkAll(equation.target().parts);
      check(equation.value(), false);
      check(equation.law());
      indices.clear();
    }
  }

  private void enter(List<Loop> loops) {
    for (Loop loop : loops) {
      check(loop.from(), false);
      check(loop.to(), false);
      String name = loop.name();
      if (name.equals("t")) {
        mistakes.add(loop.at(), "an equation in t holds at every step; remove this 'for'");
      } else if (tables.containsKey(name) || indices.contains(name)) {
        mistakes.add(loop.at(), name + " already has a meaning; choose another name for the index");
      }
      indices.add(name);
    }
  }

  private void check(Draw law) {
    for (Expr argument : law == null ? List.<Expr>of() : law.arguments()) {
      check(argument, law.family() == Family.CATEGORICAL);
    }
  }

  private void checkAll(List<Expr> exprs) {
    for (Expr expr : exprs) {
      check(expr, false);
    }
  }

  // A vector is a name with its last index, before any time, left out.
  private void check(Expr expr, boolean vector) {
    if (expr == null) {
      return;
    }
    enter(expr.loops);
    for (int k = 0; k < expr.parts.size(); k++) {
      check(expr.parts.get(k), vector && expr.op == Op.IF && k > 0);
    }
    indices.subList(indices.size() - expr.loops.size(), indices.size()).clear();
    if (expr.kind == Expr.Kind.NAME) {
      checkName(expr, vector);
    }
  }

  private void checkName(Expr expr, boolean vector) {
    String name = expr.name;
    Table table = indices.contains(name) ? null : tables.get(name);
    String message = null;
    if (table == null && (indices.contains(name) || isBuiltIn(name))) {
      message = expr.parts.isEmpty() ? null : name + " is one number; write it with no index";
    } else if (unread.contains(name)) {
      faulty.add(expr);
    } else if (table == null) {
      message = unknown(expr);
    } else if (vector) {
      if (table.extents.length == 0 || expr.parts.size() != table.indexCount() - 1) {
        message =
            "categorical needs a vector of chances; write a vector p, a row moves[i], or [a, b, c]";
      }
    } else if (expr.parts.size() != table.indexCount()) {
      message =
          (table.role.isSeries() && expr.parts.size() < table.indexCount()
                  ? name + " changes with time"
                  : "the indices do not match those of " + name)
              + "; write "
              + table.pattern();
    }
    if (message != null) {
      mistakes.add(expr.at, message);
      faulty.add(expr);
    }
  }

  private static boolean isBuiltIn(String name) {
    return name.equals("t") || name.equals("dt") || name.equals("pi");
  }

  private String unknown(Expr expr) {
    List<String> valid = new ArrayList<>(tables.keySet());
    valid.addAll(indices);
    String hint = mistakes.suggest(expr.name, valid);
    return "unknown name '"
        + expr.name
        + "'"
        + (hint.isEmpty() ? "." : hint)
        + " If it is new, write "
        + (!expr.parts.isEmpty() && expr.last().mentions("t")
            ? "its equation, or 'input " + expr.name + "'"
            : "'parameter " + expr.name + "' or 'constant " + expr.name + " = VALUE'");
  }
}
