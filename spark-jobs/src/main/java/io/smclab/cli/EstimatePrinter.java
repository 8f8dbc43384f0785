package io.smclab.cli;

import io.smclab.method.Estimate;
import io.smclab.method.Supervisor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Shows the estimates and the warnings of one run. */
abstract class EstimatePrinter implements Supervisor {
  static final List<String> HEADER = List.of("quantity", "estimator", "value", "std_error");

  final Console console;
  final Table.Format format;

  EstimatePrinter(Console console, Table.Format format) {
    this.console = console;
    this.format = format;
  }

  static List<Object> row(Estimate estimate) {
    Double stdError = Double.isNaN(estimate.stdError()) ? null : estimate.stdError();
    return new ArrayList<>(
        Arrays.asList(estimate.quantity(), estimate.estimator(), estimate.value(), stdError));
  }

  @Override
  public void warn(String message) {
    console.warn(message);
  }

  /** Prints whatever it still holds. */
  abstract void finish();
}
