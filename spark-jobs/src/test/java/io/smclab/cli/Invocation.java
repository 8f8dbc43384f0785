package io.smclab.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a command printed, and its exit status. */
record Invocation(int status, String out, String err) {
  /** Runs a command in this JVM. Its words are separated by spaces, and {@code more} are whole. */
  static Invocation of(String words, Object... more) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] args =
        Stream.concat(
                Pattern.compile(" ").splitAsStream(words).filter(word -> !word.isEmpty()),
                Arrays.stream(more).map(Object::toString))
            .toArray(String[]::new);
    int status = Main.execute(new PrintWriter(out), new PrintWriter(err), args);
    return new Invocation(status, out.toString(), err.toString());
  }

  /** The output of a command that must have succeeded. */
  String result() {
    assertThat(status).as(err).isZero();
    return out;
  }

  /** The message of a command that must have refused its input. */
  String refusal() {
    assertThat(status).as(err).isEqualTo(Subcommand.BAD_INPUT);
    assertThat(out).isEmpty();
    assertThat(err).contains("error: ").doesNotContain("\tat ", "Exception");
    return err;
  }
}
