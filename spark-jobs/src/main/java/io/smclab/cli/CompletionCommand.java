package io.smclab.cli;

import com.google.auto.service.AutoService;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code smclab completion}: the script that makes the Tab key work. */
@AutoService(Subcommand.class)
@Command(
    name = "completion",
    description = "Print a completion script for bash or zsh.",
    footer = "  source <(smclab completion)")
public final class CompletionCommand implements Subcommand {
  @Mixin private Console console;

  /** The command. */
  public CompletionCommand() {}

  @Override
  public Integer call() {
    console.out().print(AutoComplete.bash("smclab", Main.commandLine("")));
    return DONE;
  }
}
