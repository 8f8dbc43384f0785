import io.smclab.cli.Main;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.stream.Stream;

/** Runs several studies with --quick in one JVM. Each argument is one run's words, between tabs. */
final class QuickStudies {
  private QuickStudies() {}

  public static void main(String[] runs) {
    PrintWriter tables = new PrintWriter(Writer.nullWriter());
    PrintWriter notes = new PrintWriter(System.err, true);
    int worst = 0;
    for (String run : runs) {
      Stream<String> words = Stream.concat(Stream.of("run", "--quick"), Stream.of(run.split("\t")));
      worst = Math.max(worst, Main.execute(tables, notes, words.toArray(String[]::new)));
    }
    System.exit(worst);
  }
}
