package io.smclab.equations.internal.graph;

import io.smclab.equations.internal.syntax.Expr;
import io.smclab.equations.internal.syntax.Syntax.Declaration;
import io.smclab.equations.internal.syntax.Syntax.Equation;
import io.smclab.equations.internal.syntax.Syntax.Role;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** A name, with its statements and, once they are expanded, its elements. */
final class Table {
  /** How far the elements of a name, or the value of an element, have come. */
  enum Progress {
    WAITING,
    UNDER_WAY,
    DONE,
    FAILED
  }

  /** The values of the loops' indices, innermost first. With no loops, it is null. */
  record Binding(String name, int value, Binding outer) {}

  /** A series' element has a variable. Any other has a value, or a formula that will give it. */
  static final class Element {
    Variable variable;
    Node value;
    Expr formula;
    Binding binding;
    Progress progress = Progress.WAITING;
  }

  private static final class ByRows implements Comparator<List<Integer>> {
    @Override
    public int compare(List<Integer> a, List<Integer> b) {
      int order = 0;
      for (int k = 0; order == 0 && k < a.size(); k++) {
        order = a.get(k).compareTo(b.get(k));
      }
      return order;
    }
  }

  final String name;
  final Role role;
  final int at;
  final Declaration declaration;
  final List<Equation> equations = new ArrayList<>();
  final SortedMap<List<Integer>, Element> elements = new TreeMap<>(new ByRows());

  /** The largest value of each index but the time. */
  final int[] extents;

  Progress progress = Progress.WAITING;

  Table(String name, Role role, int rank, int at, Declaration declaration) {
    this.name = name;
    this.role = role;
    this.at = at;
    this.declaration = declaration;
    extents = new int[rank];
  }

  Element add(List<Integer> indices) {
    for (int k = 0; k < extents.length; k++) {
      extents[k] = Math.max(extents[k], indices.get(k));
    }
    Element element = new Element();
    elements.put(indices, element);
    return element;
  }

  int indexCount() {
    return extents.length + (role.isSeries() ? 1 : 0);
  }

  /** How to write one element, such as {@code x[i, t]}. */
  String pattern() {
    List<String> letters = new ArrayList<>();
    for (int k = 0; k < extents.length; k++) {
      letters.add(String.valueOf("ijk".charAt(k % 3)));
    }
    if (role.isSeries()) {
      letters.add("t");
    }
    return letters.isEmpty() ? name : name + letters;
  }

  /** The name of an element, at a time unless that is null. */
  static String element(String base, List<Integer> indices, String time) {
    List<String> parts = new ArrayList<>();
    for (int index : indices) {
      parts.add(Integer.toString(index));
    }
    if (time != null) {
      parts.add(time);
    }
    return parts.isEmpty() ? base : base + "[" + String.join(",", parts) + "]";
  }
}
