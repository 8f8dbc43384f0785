package io.smclab.cli;

import com.google.auto.service.AutoService;
import io.smclab.check.Finding;
import io.smclab.check.ModelCheck;
import io.smclab.random.StreamKey;
import io.smclab.study.ModelChoice;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code smclab check}: tests a model against itself. */
@AutoService(Subcommand.class)
@Command(
    name = "check",
    description = "Test a model against itself, and say which part is wrong.",
    footer = {
      "  smclab check stochastic-volatility --set parameters.phi=0.98",
      "  smclab check counts.ssm",
      "  smclab check poisson-counts --jars poisson-counts.jar"
    })
public final class CheckCommand implements Subcommand {
  @Parameters(
      paramLabel = "MODEL",
      completionCandidates = Candidates.Models.class,
      description = "One of smclab list models, or the path or Hadoop URI of a model file (.ssm).")
  private String model;

  @Option(
      names = "--set",
      paramLabel = "PATH=VALUE",
      description = "One of parameters.NAME and model_options.NAME.")
  private List<String> assignments = new ArrayList<>();

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "The root of the random streams; default: 1.")
  private long seed = 1;

  @Mixin private JarsOption jars;
  @Mixin ConfOption conf;
  @Mixin private Console console;

  /** The command, before its options are parsed. */
  public CheckCommand() {}

  @Override
  public Integer call() {
    List<Finding> findings =
        ModelCheck.run(ModelChoice.setup(jars.catalog(), model, assignments), StreamKey.of(seed));
    Table table = new Table("part", "verdict", "detail");
    for (Finding finding : findings) {
      table.row(
          finding.part(), finding.verdict().name().toLowerCase(Locale.ROOT), finding.detail());
    }
    table.print(Table.Format.TABLE, console.out());
    return findings.stream().anyMatch(finding -> finding.verdict() == Finding.Verdict.FAILED)
        ? SOME_RUNS_FAILED
        : DONE;
  }
}
