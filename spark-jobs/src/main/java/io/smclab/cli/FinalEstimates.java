package io.smclab.cli;

import io.smclab.method.Estimate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Prints the latest estimate of each quantity and estimator when the run has ended. */
final class FinalEstimates extends EstimatePrinter {
  private final Map<List<String>, Estimate> latest = new LinkedHashMap<>();

  FinalEstimates(Console console, Table.Format format) {
    super(console, format);
  }

  @Override
  public void accept(Estimate estimate) {
    latest.merge(
        List.of(estimate.quantity(), estimate.estimator()),
        estimate,
        (a, b) -> a.step() > b.step() ? a : b);
  }

  @Override
  void finish() {
    Table table = new Table(HEADER);
    for (Estimate estimate : latest.values()) {
      List<Object> row = row(estimate);
      // Log-likelihoods are compared by their difference, which five digits would hide.
      if (format != Table.Format.CSV
          && Math.abs(estimate.value()) >= 100
          && estimate.quantity().startsWith("log")) {
        row.set(2, new Table.Figure(String.format(Locale.ROOT, "%.3f", estimate.value())));
      }
      table.add(row);
    }
    table.print(format, console.out());
  }
}
