package io.smclab.cli;

import java.util.concurrent.Callable;

/**
 * A command of {@code smclab}: a public class with picocli's {@code @Command(name = ...)},
 * registered by {@code @AutoService(Subcommand.class)}. It gets {@code --help} from {@link Main},
 * prints through a {@link Console} mixin, and returns its exit status. For bad input it throws a
 * {@code BadInputException}, a {@code SettingException} or the data reader's exception.
 */
public interface Subcommand extends Callable<Integer> {
  /** All is done. */
  int DONE = 0;

  /** Something went wrong that is no mistake in the input. */
  int FAILED = 1;

  /** The input has a mistake. */
  int BAD_INPUT = 2;

  /** All is done, but some runs failed. */
  int SOME_RUNS_FAILED = 3;
}
