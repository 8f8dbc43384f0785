package io.smclab.cli;

import com.google.auto.service.AutoService;
import io.smclab.method.Schedule;
import io.smclab.method.Task;
import io.smclab.model.NumericalFailure;
import io.smclab.series.Series;
import io.smclab.study.BadInputException;
import io.smclab.study.SingleRun;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.LongStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code smclab fit}: one run, without Spark. */
@AutoService(Subcommand.class)
@Command(
    name = "fit",
    description = "Run one method on one series, without starting Spark.",
    footer = {
      "  smclab fit --model stochastic-volatility --method exact-mle \\",
      "      --data prices.csv --column close --transform percent-log-returns,demean",
      "  smclab fit --model counts.ssm --method if2 --data counts.csv",
      "  smclab fit --model linear-gaussian --method boem --data y.csv --set particles=500",
      "  tail -n +1 -f y.csv | smclab fit --model linear-gaussian --method boem --data - --every 100"
    })
public final class FitCommand implements Subcommand {
  private static final String KERNELS = "smclab.kernels";
  private static final double SHORT_RUN_NANOSECONDS = 2e8;
  private static final double MEGABYTE = 1 << 20;

  @Option(
      names = "--model",
      paramLabel = "MODEL",
      completionCandidates = Candidates.Models.class,
      description = "One of smclab list models, or the path or Hadoop URI of a model file (.ssm).")
  private String model;

  @Option(
      names = "--method",
      required = true,
      paramLabel = "METHOD",
      completionCandidates = Candidates.Methods.class,
      description = "The method; see smclab list methods.")
  private String method;

  @Option(
      names = "--data",
      paramLabel = "FILE",
      description = "A file or a Hadoop URI; - is standard input.")
  private String data;

  @Option(
      names = "--column",
      paramLabel = "NAMES",
      description =
          "The observed columns; default: those that a model file names, or else the only numeric one.")
  private String column;

  @Option(names = "--inputs", paramLabel = "NAMES", description = "The columns of known inputs.")
  private String inputs;

  @Option(
      names = "--transform",
      paramLabel = "A,B",
      description =
          "In order, any of log, diff, log-returns, percent-log-returns, demean, standardize.")
  private List<String> transforms = new ArrayList<>();

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "The root of the random streams; default: 1.")
  private Long seed;

  @Option(
      names = "--set",
      paramLabel = "PATH=VALUE",
      description =
          "A setting of the method, or one of parameters.NAME, start.NAME, model_options.NAME and data.NAME.")
  private List<String> assignments = new ArrayList<>();

  @Option(
      names = "--every",
      paramLabel = "K",
      description =
          "Print the estimates every K steps; default: at the end, or at every step when an online method reads standard input.")
  private Long every;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "One of ${COMPLETION-CANDIDATES}; default: table.")
  private Table.Format format = Table.Format.TABLE;

  @Mixin private JarsOption jars;
  @Mixin ConfOption conf;
  @Mixin private Console console;

  /** The command, before its options are parsed. */
  public FitCommand() {}

  @Override
  public Integer call() {
    if (every != null && every < 1) {
      throw new BadInputException("--every must be at least 1; got " + every);
    }
    boolean live = format == Table.Format.TABLE || format == Table.Format.CSV;
    if (every != null && !live) {
      throw new BadInputException("--every prints as table or csv, not as " + format);
    }
    SingleRun.Ready run =
        request().prepare(jars.catalog(), System.in, console.err()::println, FitCommand::suitJvm);
    Task task = run.task();
    boolean arriving = task.length() == Series.UNKNOWN_LENGTH;
    if (arriving && Arrays.stream(task.start()).anyMatch(Double::isNaN)) {
      console
          .err()
          .println(
              "a start is first chosen from up to 2,000 observations; with --set start.NAME=VALUE estimates come at once");
    }
    EstimatePrinter printer;
    Schedule schedule;
    if (every != null || (arriving && live)) {
      printer = new RunningEstimates(console, format);
      schedule = every(every == null ? 1 : every, task);
    } else {
      printer = new FinalEstimates(console, format);
      schedule = arriving ? Schedule.every(Long.MAX_VALUE) : Schedule.last(task.lastStep());
    }
    try {
      task.run(run.series(), run.key(), schedule, printer);
      printer.finish();
      return DONE;
    } catch (RunningEstimates.ReaderGone e) {
      return DONE;
    } catch (NumericalFailure e) {
      console.err().println("error: the run failed: " + e.getMessage());
      return SOME_RUNS_FAILED;
    } catch (OutOfMemoryError e) {
      console
          .err()
          .println(
              "error: the run does not fit in memory; use fewer particles, or more memory, as in SMCLAB_JAVA_OPTS=-Xmx16g");
      return SOME_RUNS_FAILED;
    }
  }

  private static void suitJvm(Task task) {
    double needed = task.method().memory(task);
    long heap = Runtime.getRuntime().maxMemory();
    if (needed > heap) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "the run needs about %,.0f MB, but the heap has %,.0f MB; use fewer particles, or more memory, as in SMCLAB_JAVA_OPTS=-Xmx16g",
              needed / MEGABYTE,
              heap / MEGABYTE));
    }
    // Compiling the vector kernels takes longer than a short run does. The bits are the same.
    if (Main.ownsJvm()
        && System.getProperty(KERNELS) == null
        && task.method().cost(task) < SHORT_RUN_NANOSECONDS) {
      System.setProperty(KERNELS, "scalar");
    }
  }

  private static Schedule every(long gap, Task task) {
    if (task.length() == Series.UNKNOWN_LENGTH || task.method().isOnline(task)) {
      return Schedule.every(gap);
    }
    long last = task.lastStep();
    return Schedule.of(LongStream.rangeClosed(1, last / gap).mapToObj(k -> k * gap).toList(), last);
  }

  private SingleRun request() {
    SingleRun request = new SingleRun(method);
    Map<String, String> texts = new LinkedHashMap<>();
    texts.put("model", model);
    texts.put("data.file", data);
    texts.put("data.column", column);
    texts.put("data.inputs", inputs);
    texts.put("data.transform", transforms.isEmpty() ? null : String.join(",", transforms));
    texts.values().removeIf(Objects::isNull);
    texts.forEach(request::setText);
    if (seed != null) {
      request.set("seed=" + seed);
    }
    assignments.forEach(request::set);
    return request;
  }
}
