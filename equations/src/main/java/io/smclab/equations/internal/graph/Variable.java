package io.smclab.equations.internal.graph;

import io.smclab.equations.internal.syntax.Syntax.Role;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** One scalar series: a state, an observed column, an input, or a total over the substeps. */
public final class Variable {
  /** {@code STATE}, {@code OBSERVED} or {@code INPUT}. */
  public final Role role;

  /** Where it is declared, or else first defined. */
  public final int at;

  final List<Integer> indices;
  final SortedMap<Integer, Definition> starts = new TreeMap<>();
  String base;
  Definition equation;
  Definition kindOfStart;
  int column = -1;
  boolean incomplete; // a statement about it has a mistake
  boolean total;
  boolean perRow = true;

  Variable(Role role, String base, List<Integer> indices, int at) {
    this.role = role;
    this.base = base;
    this.indices = indices;
    this.at = at;
  }

  /** Such as {@code x} or {@code x[2]}. */
  public String name() {
    return Table.element(base, indices, null);
  }

  /** Such as {@code x[t-1]} or {@code x[2,0]}. */
  public String at(String time) {
    return Table.element(base, indices, time);
  }

  /** Whether the data do not show it. */
  public boolean isHidden() {
    return role == Role.STATE;
  }

  /** Its place among the observed columns, or among the inputs. */
  public int column() {
    return column;
  }

  /** Its equation in t. Of an input, this is its law in a simulation, or null. */
  public Definition equation() {
    return equation;
  }

  /** The starts that were written, by their time: 1, 0, -1 and so on. */
  public SortedMap<Integer, Definition> starts() {
    return Collections.unmodifiableSortedMap(starts);
  }

  /** Its start if that is {@code stationary} or {@code diffuse}, and otherwise null. */
  public Definition kindOfStart() {
    return kindOfStart;
  }

  /** What defines it at step 1, or at any later step. */
  public Definition definition(boolean firstStep) {
    return firstStep ? starts.getOrDefault(1, equation) : equation;
  }

  /** Whether it is the sum of its formula's values over the substeps of a row. */
  public boolean isTotal() {
    return total;
  }

  /** Whether it takes one value a row, and not one each substep. With no substeps, all do. */
  public boolean isPerRow() {
    return perRow;
  }

  /** Whether the lag of a reference in this variable's equation counts substeps, and not rows. */
  public boolean countsSubsteps(Node reference) {
    return (!perRow || total) && !reference.variable.perRow;
  }
}
