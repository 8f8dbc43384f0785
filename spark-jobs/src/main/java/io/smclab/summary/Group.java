package io.smclab.summary;

import io.smclab.store.StoredEstimate;
import java.io.Serializable;
import java.util.Comparator;

/** What a row of the summary is about. The cell is given by its place in the study. */
record Group(int cell, String quantity, String estimator, long step)
    implements Serializable, Comparable<Group> {
  private static final Comparator<Group> ORDER =
      Comparator.comparingInt(Group::cell)
          .thenComparing(Group::quantity)
          .thenComparing(Group::estimator)
          .thenComparingLong(Group::step);

  static Group of(int cell, StoredEstimate estimate) {
    return new Group(cell, estimate.quantity(), estimate.estimator(), estimate.step());
  }

  boolean differsOnlyInStep(Group other) {
    return cell == other.cell
        && quantity.equals(other.quantity)
        && estimator.equals(other.estimator);
  }

  @Override
  public int compareTo(Group other) {
    return ORDER.compare(this, other);
  }
}
