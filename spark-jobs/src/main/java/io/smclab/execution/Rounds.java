package io.smclab.execution;

import io.smclab.store.CellEntry;
import io.smclab.study.Precision;
import io.smclab.summary.Shortfall;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * How many replications each cell gets under a precision. Stopping on the runs that are summarised
 * would bias them: a small MSE comes with a small standard error, and so stops early. So the number
 * is chosen from rounds of {@link SizingRuns}, and the replications are then a study of fixed size.
 * It follows from neither timing nor interruptions, and a stricter precision never lowers it.
 */
final class Rounds {
  private final List<CellEntry> cells;
  private final Precision precision;
  private final NavigableMap<Integer, Integer> rounds;
  private final int[] sizingRuns;
  private final int[] chosen;

  Rounds(List<CellEntry> cells, Precision precision) {
    this.cells = cells;
    this.precision = precision;
    rounds = precision.sizingRounds();
    sizingRuns = new int[cells.size()];
    chosen = new int[cells.size()];
    if (rounds.isEmpty()) {
      Arrays.fill(chosen, precision.maxReplications());
    } else {
      Arrays.fill(sizingRuns, rounds.firstKey());
    }
  }

  boolean isSettled() {
    return Arrays.stream(chosen).allMatch(count -> count > 0);
  }

  /** The sizing runs that this round needs of each cell. */
  int[] sizingRuns() {
    return withPartners(sizingRuns.clone());
  }

  /** The sizing runs by which each cell is to be judged; none once it is settled. */
  int[] toJudge() {
    return IntStream.range(0, chosen.length).map(c -> chosen[c] > 0 ? 0 : sizingRuns[c]).toArray();
  }

  /** Settles the cells whose sizing runs are enough to choose from, and plans the next round. */
  void advance(List<Shortfall> ofSizingRuns) {
    for (int c = 0; c < chosen.length; c++) {
      if (chosen[c] > 0) {
        continue;
      }
      int runs = sizingRuns[c];
      int wanted = wanted(runs, ofSizingRuns.get(c));
      if (wanted > rounds.get(runs)) {
        sizingRuns[c] = rounds.higherKey(runs);
      } else {
        // No fewer than a looser precision could have got from the round before.
        int least = runs == rounds.firstKey() ? runs : rounds.lowerEntry(runs).getValue();
        chosen[c] = Math.max(wanted, Math.max(least, precision.minReplications()));
      }
    }
  }

  private int wanted(int runs, Shortfall shortfall) {
    return (int) Math.min(precision.maxReplications(), Math.ceil(runs * shortfall.safeGrowth()));
  }

  /** The replications of each cell, once all are settled. */
  int[] replications() {
    return withPartners(chosen.clone());
  }

  /** Raises each cell's count to that of the cells that are compared with it. */
  private int[] withPartners(int[] counts) {
    Map<String, Integer> index = new HashMap<>();
    cells.forEach(cell -> index.put(cell.id(), index.size()));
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

  /** A line for each reason why the summarised replications of some cells are not as planned. */
  List<String> warnings(int[] counts, List<Shortfall> shortfalls) {
    Map<String, List<String>> unmet = new TreeMap<>();
    List<String> unlucky = new ArrayList<>();
    List<String> larger = new ArrayList<>();
    int[] planned = replications();
    int cure = 0;
    for (int c = 0; c < counts.length; c++) {
      String title = cells.get(c).title();
      Shortfall shortfall = shortfalls.get(c);
      shortfall
          .obstacle(precision)
          .ifPresent(reason -> unmet.computeIfAbsent(reason, r -> new ArrayList<>()).add(title));
      if (shortfall.worstMcse() > precision.targetMcse()) {
        if (counts[c] < precision.maxReplications()) {
          unlucky.add(title);
          cure = Math.max(cure, wanted(counts[c], shortfall));
        } else {
          String reason = "it needs more than " + precision.maxReplications() + " replications";
          unmet.computeIfAbsent(reason, r -> new ArrayList<>()).add(title);
        }
      }
      if (counts[c] > planned[c]) {
        larger.add(title);
      }
    }
    if (!unlucky.isEmpty()) {
      unmet.put(
          "it varies more than its sizing runs did; set min_replications to " + cure, unlucky);
    }
    List<String> lines = new ArrayList<>();
    unmet.forEach(
        (reason, titles) ->
            lines.add("the precision is not met for " + named(titles) + ": " + reason));
    if (!larger.isEmpty()) {
      lines.add(
          "the folder keeps more replications of "
              + named(larger)
              + " than the precision asks for; if their results chose that number, add --prune");
    }
    return lines;
  }

  private static String named(List<String> titles) {
    return titles.get(0) + (titles.size() > 1 ? " and " + (titles.size() - 1) + " more" : "");
  }
}
