package io.smclab.execution;

import io.smclab.store.CellEntry;
import io.smclab.store.Manifest;
import java.util.stream.IntStream;

/**
 * The runs from which a precision chooses a cell's number of replications. They stay in the journal
 * under a key of their own, and reach no table.
 */
final class SizingRuns {
  private static final String PREFIX = "sizing-";

  private SizingRuns() {}

  /** Their key, from that of the cell's replications. */
  static String key(String key) {
    return PREFIX + key;
  }

  /** The number that seeds a run. Sizing runs take the negative ones, which no replication has. */
  static int stream(String key, int run) {
    return key.startsWith(PREFIX) ? -run : run;
  }

  /** A manifest, never stored, whose replications are so many sizing runs of each cell. */
  static Manifest of(Manifest study, int[] counts) {
    return new Manifest(
        study.formatVersion(),
        study.smclabVersion(),
        study.numericsVersion(),
        study.name(),
        study.seed(),
        false,
        study.inputs(),
        study.extensions(),
        study.columns(),
        IntStream.range(0, counts.length)
            .mapToObj(c -> of(study.cells().get(c), counts[c]))
            .toList());
  }

  private static CellEntry of(CellEntry cell, int count) {
    return new CellEntry(
        cell.id(),
        cell.label(),
        cell.title(),
        cell.model(),
        cell.method(),
        cell.settings(),
        count,
        key(cell.key()),
        cell.steps(),
        cell.reference(),
        cell.referenceValues(),
        cell.referenceCell(),
        cell.baselineCell());
  }
}
