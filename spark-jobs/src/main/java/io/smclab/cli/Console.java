package io.smclab.cli;

import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The mixin through which a command prints, so that tests can listen. */
@Command
final class Console {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  /** For results. */
  PrintWriter out() {
    return command.commandLine().getOut();
  }

  /** For progress and notes. */
  PrintWriter err() {
    return command.commandLine().getErr();
  }

  void warn(String message) {
    err().println("warning: " + message);
  }
}
