package io.smclab.benchmarks;

import static io.smclab.benchmarks.Side.figure;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.hipparchus.distribution.continuous.TDistribution;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The engine and model files beside their peers, with their answers compared. */
@Command(
    name = "peers",
    description =
        "Times the engine beside the particles library and plain Java, and model files beside C++ and Numba.")
final class SideBySide implements Callable<Integer> {
  private static final double FALSE_ALARM = 1e-4;
  private static final int ENGINE_RUNS = 40;
  private static final int PLAIN_RUNS = 7;

  /** A workload, with its targets as multiples of each peer's speed; 0 where there is none. */
  private record Row(String name, String unit, double overParticles, double overPlain) {}

  private static final List<Row> ROWS =
      List.of(
          new Row("filter-100", "particle-step", 50, 0),
          new Row("filter-1000", "particle-step", 14, 4.5),
          new Row("filter-10000", "particle-step", 7, 0),
          new Row("direct-500", "pair", 0, 7),
          new Row("linear-2048", "pair", 0, 200),
          new Row("conditional", "sweep", 120, 0),
          new Row("smc2", "particle-step", 80, 0));

  @Parameters(
      paramLabel = "WORD",
      description = "only the rows whose names hold one of these, such as equations or filter-1000")
  private List<String> words = List.of("");

  @Mixin private Jmh jmh;
  private boolean agreed = true;

  @Override
  public Integer call() throws Exception {
    List<Row> rows = ROWS.stream().filter(row -> isWanted(row.name())).toList();
    List<String> ofFiles = EquationPeers.ROWS.stream().filter(this::isWanted).toList();
    if (rows.isEmpty() && ofFiles.isEmpty()) {
      System.err.println(
          "no row is named so; the rows are "
              + Stream.concat(ROWS.stream().map(Row::name), EquationPeers.ROWS.stream()).toList());
      return 2;
    }
    Benchmarks.print("%s%n", jmh.heading());
    if (!rows.isEmpty()) {
      measure(rows);
      Benchmarks.print("");
    }
    if (!ofFiles.isEmpty()) {
      new EquationPeers(jmh, this::remarkOnAnswers).measure(ofFiles);
      Benchmarks.print("");
    }
    Benchmarks.print(
        agreed
            ? "All sides give the same answers, within Monte Carlo error."
            : "THE ANSWERS DIFFER.");
    return agreed ? 0 : 1;
  }

  private boolean isWanted(String row) {
    return words.stream().anyMatch(row::contains);
  }

  private void measure(List<Row> rows) throws Exception {
    Map<String, Side> python =
        Side.reportedBy(
            Side.python(),
            Benchmarks.path("benchmarks/peers/particles_peer.py"),
            Side.written(Workloads.SERIES.column(0)));
    Benchmarks.print(
        "| work | ns for each | smclab | particles | plain Java |%n|---|---|---|---|---|");
    for (Row row : rows) {
      Side engine = Side.of(row.name(), jmh, ENGINE_RUNS);
      Side plain =
          row.name().matches(".*-\\d+") ? Side.of("plain-" + row.name(), jmh, PLAIN_RUNS) : null;
      Benchmarks.print(
          "| %s | %s | %s | %s | %s |",
          row.name(),
          row.unit(),
          figure(engine.nanoseconds()),
          compare(engine, python.get(row.name()), row.overParticles()),
          compare(engine, plain, row.overPlain()));
    }
  }

  private String compare(Side engine, Side peer, double target) {
    if (peer == null) {
      return "";
    }
    double ratio = peer.nanoseconds() / engine.nanoseconds();
    return figure(peer.nanoseconds())
        + ": "
        + figure(ratio)
        + "x"
        + (target > 0
            ? " (target " + figure(target) + "x " + (ratio >= target ? "met)" : "missed)")
            : "")
        + remarkOnAnswers(engine, peer);
  }

  private String remarkOnAnswers(Side engine, Side peer) {
    boolean same = sameMean(engine.answers(), peer.answers());
    agreed &= same;
    return same ? "" : " DIFFERENT ANSWER";
  }

  /** Student's two-sample test. Both sides run one algorithm, so they share a variance. */
  static boolean sameMean(double[] first, double[] second) {
    int freedom = first.length + second.length - 2;
    double error =
        Math.sqrt(
            (squares(first) + squares(second))
                / freedom
                * (1.0 / first.length + 1.0 / second.length));
    return Math.abs(mean(first) - mean(second))
        <= error * new TDistribution(freedom).inverseCumulativeProbability(1 - FALSE_ALARM / 2);
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElseThrow();
  }

  private static double squares(double[] values) {
    double mean = mean(values);
    return Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum();
  }
}
