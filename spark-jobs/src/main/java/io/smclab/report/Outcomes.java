package io.smclab.report;

import io.smclab.store.ResultFolder;
import io.smclab.store.TableName;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * How the runs ended.
 *
 * @param troubles for each cell with any, its failures and its warnings
 */
record Outcomes(long runs, long failed, long warned, double cpuSeconds, List<Trouble> troubles) {
  /** The runs of one cell that failed, or that gave a warning, and the first of them. */
  record Trouble(String cell, String kind, long count, long replication, String message) {}

  private static final int LONGEST_MESSAGE = 2000;

  static Outcomes of(ResultFolder folder) {
    Map<String, Trouble> troubles = new LinkedHashMap<>();
    DoubleSummaryStatistics seconds = new DoubleSummaryStatistics();
    folder.scan(
        TableName.RUNS,
        Set.of("cell", "replication", "error", "warnings", "cpu_seconds"),
        row -> {
          seconds.accept(
              Double.isFinite(row.number("cpu_seconds")) ? row.number("cpu_seconds") : 0);
          for (String kind : List.of("error", "warnings")) {
            String text = row.text(kind);
            if (text != null) {
              troubles.merge(
                  kind + row.text("cell"),
                  new Trouble(
                      row.text("cell"),
                      kind,
                      1,
                      row.integer("replication"),
                      text.substring(0, Math.min(text.length(), LONGEST_MESSAGE))),
                  (first, next) ->
                      new Trouble(
                          first.cell, kind, first.count + 1, first.replication, first.message));
            }
          }
        });
    List<Trouble> found =
        troubles.values().stream()
            .sorted(
                Comparator.comparing(Trouble::kind).thenComparingLong(trouble -> -trouble.count))
            .toList();
    return new Outcomes(
        seconds.getCount(),
        count(found, "error"),
        count(found, "warnings"),
        seconds.getSum(),
        found);
  }

  private static long count(List<Trouble> troubles, String kind) {
    return troubles.stream()
        .filter(trouble -> trouble.kind.equals(kind))
        .mapToLong(Trouble::count)
        .sum();
  }
}
