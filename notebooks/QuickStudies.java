import io.smclab.cli.Main;
import io.smclab.cli.Subcommand;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;

/** Runs several studies with --quick in one JVM. Each argument is one run's words, between tabs. */
final class QuickStudies {
  private QuickStudies() {}

  public static void main(String[] runs) {
    for (String run : runs) {
      String[] words = run.split("\t");
      StringWriter said = new StringWriter();
      PrintWriter out = new PrintWriter(said);
      Stream<String> command = Stream.concat(Stream.of("run", "--quick"), Stream.of(words));
      int status = Main.execute(out, out, command.toArray(String[]::new));
      System.out.print(status == Subcommand.DONE ? words[0] + ": done\n" : said);
      // A study may be there to show that runs fail, as they do with a single particle.
      if (status != Subcommand.DONE && status != Subcommand.SOME_RUNS_FAILED) {
        System.exit(status);
      }
    }
    System.exit(Subcommand.DONE);
  }
}
