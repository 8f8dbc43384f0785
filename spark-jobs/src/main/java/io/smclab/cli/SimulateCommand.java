package io.smclab.cli;

import io.smclab.equations.EquationModel;
import io.smclab.method.Estimate;
import io.smclab.method.ModelSetup;
import io.smclab.model.Model;
import io.smclab.model.NumericalFailure;
import io.smclab.model.SimulatedSeries;
import io.smclab.series.Observation;
import io.smclab.study.BadInputException;
import io.smclab.study.Cell;
import io.smclab.study.ModelChoice;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code smclab data simulate}. */
@Command(
    name = "simulate",
    description = "Print as CSV the series that a study with this seed gives a replication.",
    footer = {
      "  smclab data simulate --model stochastic-volatility --length 5000 \\",
      "      --set parameters.phi=0.95 --set parameters.state_var=0.1 --set parameters.obs_var=0.6"
    })
final class SimulateCommand implements Subcommand {
  private static final int ROWS_BETWEEN_FLUSHES = 4096;

  @Option(
      names = "--model",
      required = true,
      paramLabel = "MODEL",
      completionCandidates = Candidates.Models.class,
      description = "One of smclab list models, or the path or Hadoop URI of a model file (.ssm).")
  private String model;

  @Option(
      names = "--length",
      required = true,
      paramLabel = "T",
      description = "The number of observations.")
  private long length;

  @Option(
      names = "--set",
      paramLabel = "PATH=VALUE",
      description = "One of parameters.NAME and model_options.NAME.")
  private List<String> assignments = new ArrayList<>();

  @Option(names = "--seed", paramLabel = "S", description = "The study's seed; default: 1.")
  private long seed = 1;

  @Option(
      names = "--replication",
      paramLabel = "R",
      description = "Whose series it is; default: 1.")
  private long replication = 1;

  @Option(names = "--states", description = "Add the hidden state.")
  private boolean states;

  @Mixin private JarsOption jars;
  @Mixin ConfOption conf;
  @Mixin private Console console;

  @Override
  public Integer call() {
    if (length < 1 || replication < 1) {
      throw new BadInputException(
          (length < 1 ? "--length" : "--replication") + " must be at least 1");
    }
    ModelSetup setup = ModelChoice.setup(jars.catalog(), model, assignments);
    try {
      return print(setup.simulate(length, Cell.dataKey(seed, setup, replication)), setup.model());
    } catch (UnsupportedOperationException e) {
      throw new BadInputException(e.getMessage(), e);
    } catch (NumericalFailure e) {
      console.err().println("error: the series ends early: " + e.getMessage());
      return FAILED;
    }
  }

  private int print(SimulatedSeries series, Model source) {
    PrintWriter out = console.out();
    SimulatedSeries.Pass pass = series.open();
    Observation row = series.newObservation();
    while (pass.next(row)) {
      if (row.time() == 1) {
        out.print(Table.csvLine(header(source)) + "\n");
      }
      StringBuilder line = new StringBuilder().append(row.time());
      for (double[] part :
          List.of(row.values(), row.inputs(), states ? pass.state() : new double[0])) {
        for (double value : part) {
          line.append(',').append(value);
        }
      }
      out.print(line.append('\n'));
      if ((row.time() % ROWS_BETWEEN_FLUSHES == 0 || row.time() == length) && out.checkError()) {
        console
            .err()
            .println("error: the output was closed or is full, so the series is incomplete");
        return FAILED;
      }
    }
    return DONE;
  }

  private List<String> header(Model source) {
    List<String> names = new ArrayList<>(List.of("t"));
    if (source instanceof EquationModel equations) {
      names.addAll(equations.observedColumns());
      names.addAll(equations.inputColumns());
    } else {
      names.addAll(numbered("y", source.observationWidth()));
      names.addAll(numbered("u", source.inputCount()));
    }
    for (int c = 0; states && c < source.stateSize(); c++) {
      names.add(Estimate.STATE + source.stateSuffix(c));
    }
    return names;
  }

  private static List<String> numbered(String name, int count) {
    return IntStream.rangeClosed(1, count).mapToObj(c -> count == 1 ? name : name + c).toList();
  }
}
