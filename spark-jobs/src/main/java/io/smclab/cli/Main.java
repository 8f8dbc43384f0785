package io.smclab.cli;

import io.smclab.settings.SettingException;
import io.smclab.study.BadInputException;
import java.io.PrintWriter;
import java.util.ServiceLoader;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point of {@code smclab} and of the jar for spark-submit. */
@Command(name = "smclab", mixinStandardHelpOptions = true, scope = CommandLine.ScopeType.INHERIT)
public final class Main {
  private Main() {}

  /** Runs a command and exits with its status. */
  public static void main(String[] args) {
    System.exit(
        execute(new PrintWriter(System.out, true), new PrintWriter(System.err, true), args));
  }

  /** Runs a command in this JVM and returns its exit status. */
  public static int execute(PrintWriter out, PrintWriter err, String... args) {
    CommandLine line = new CommandLine(new Main());
    ServiceLoader.load(Subcommand.class).forEach(line::addSubcommand);
    return line.setOut(out)
        .setErr(err)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExecutionExceptionHandler(
            (e, command, parsed) -> {
              if (e instanceof BadInputException || e instanceof SettingException) {
                err.println("error: " + e.getMessage());
                return Subcommand.BAD_INPUT;
              }
              throw e;
            })
        .execute(args);
  }
}
