package io.smclab.execution;

import io.smclab.store.CellEntry;
import io.smclab.study.Precision;
import io.smclab.summary.Shortfall;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * How many replications each cell gets under a precision. A round's size follows from the estimates
 * of the rounds before it, and so from neither timing nor interruptions nor the other cells.
 */
final class Rounds {
  private static final double LEAST_GROWTH = 1.25;
  private static final double MOST_GROWTH = 4;
  private static final double MARGIN = 1.1;

  private final List<CellEntry> cells;
  private final Precision precision;
  private final int[] own;
  private final boolean[] settled;
  private final Map<String, List<String>> unmet = new TreeMap<>();

  Rounds(List<CellEntry> cells, Precision precision) {
    this.cells = cells;
    this.precision = precision;
    own = new int[cells.size()];
    settled = new boolean[cells.size()];
    Arrays.fill(own, precision.minReplications());
  }

  /** The replications by which each cell is to be judged; none once it is settled. */
  int[] toJudge() {
    return IntStream.range(0, own.length).map(c -> settled[c] ? 0 : own[c]).toArray();
  }

  /** Each cell's own replications, or as many as those who are compared with it have. */
  int[] replications() {
    Map<String, Integer> index = new HashMap<>();
    cells.forEach(cell -> index.put(cell.id(), index.size()));
    int[] counts = own.clone();
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int c = 0; c < counts.length; c++) {
        for (String partner : cells.get(c).partners()) {
          int other = index.get(partner);
          changed |= counts[other] < counts[c];
          counts[other] = Math.max(counts[other], counts[c]);
        }
      }
    }
    return counts;
  }

  /** Plans the next round, and returns the number of cells that take part in it. */
  int advance(List<Shortfall> shortfalls) {
    int growing = 0;
    for (int c = 0; c < own.length; c++) {
      if (settled[c]) {
        continue;
      }
      Shortfall shortfall = shortfalls.get(c);
      double ratio = shortfall.worstMcse() / precision.targetMcse();
      settled[c] = ratio <= 1 || own[c] >= precision.maxReplications();
      if (settled[c]) {
        String title = cells.get(c).title();
        shortfall
            .obstacle(precision)
            .or(
                () ->
                    ratio <= 1
                        ? Optional.empty()
                        : Optional.of(
                            "it needs more than " + precision.maxReplications() + " replications"))
            .ifPresent(reason -> unmet.computeIfAbsent(reason, r -> new ArrayList<>()).add(title));
      } else {
        // A standard error falls as one over the root of the replications.
        double growth = Math.min(MOST_GROWTH, Math.max(LEAST_GROWTH, MARGIN * ratio * ratio));
        own[c] = (int) Math.min(precision.maxReplications(), Math.ceil(own[c] * growth));
        growing++;
      }
    }
    return growing;
  }

  /** A line for each reason why some cells ended short of the precision. */
  List<String> warnings() {
    return unmet.entrySet().stream()
        .map(
            entry ->
                "the precision is not met for "
                    + entry.getValue().get(0)
                    + (entry.getValue().size() > 1
                        ? " and " + (entry.getValue().size() - 1) + " more"
                        : "")
                    + ": "
                    + entry.getKey())
        .toList();
  }
}
