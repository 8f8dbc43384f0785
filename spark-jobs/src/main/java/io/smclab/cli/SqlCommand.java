package io.smclab.cli;

import com.google.auto.service.AutoService;
import io.smclab.execution.Cluster;
import io.smclab.execution.Query;
import io.smclab.execution.Snapshot;
import io.smclab.store.ResultFolder;
import io.smclab.study.BadInputException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code smclab sql}. */
@AutoService(Subcommand.class)
@Command(
    name = "sql",
    description =
        "Query the tables cells, runs, estimates and summary of a result folder in Spark SQL.",
    footer = {
      "  smclab sql results/quickstart \"select status, count(*) from runs group by status\"",
      "  smclab sql results/quickstart \"describe summary\""
    })
public final class SqlCommand implements Subcommand {
  private static final int MOST_LAID_OUT = 10_000;

  @Parameters(index = "0", paramLabel = "DIR", description = "A result folder.")
  private String location;

  @Parameters(index = "1", paramLabel = "QUERY", description = "A SELECT statement.")
  private String query;

  @Option(names = "--format", description = "One of ${COMPLETION-CANDIDATES}.")
  private Table.Format format = Table.Format.TABLE;

  @Mixin private Console console;
  @Mixin ConfOption conf;

  private Table table;
  private int rows;

  @Override
  public Integer call() {
    ResultFolder folder = ResultFolder.open(location);
    // The tables of a partial folder are made on this machine, where executors could not see them.
    try (Cluster cluster = new Cluster(folder.isComplete() ? null : "local[*]", List.of());
        Snapshot snapshot = Snapshot.of(folder, cluster)) {
      snapshot.caveat().ifPresent(console::warn);
      if (format == Table.Format.CSV) {
        Query.ask(cluster, snapshot.tables(), query, this::printCsv, this::printCsv);
      } else {
        Query.ask(
            cluster, snapshot.tables(), query, header -> table = new Table(header), this::hold);
        table.print(format, console.out());
      }
    }
    console.out().flush();
    return DONE;
  }

  private void printCsv(List<?> values) {
    console.out().print(Table.csvLine(values) + "\n");
  }

  private void hold(List<Object> row) {
    if (++rows > MOST_LAID_OUT) {
      throw new BadInputException(
          "the answer has more than " + MOST_LAID_OUT + " rows; add a LIMIT, or use --format csv");
    }
    table.add(row);
  }
}
