package io.smclab.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.hipparchus.distribution.continuous.TDistribution;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The engine beside the {@code particles} library and plain Java, with their answers compared. */
@Command(
    name = "peers",
    description = "Times the engine beside the particles library and plain Java.")
final class SideBySide implements Callable<Integer> {
  private static final double FALSE_ALARM = 1e-4;
  private static final int ENGINE_RUNS = 40;
  private static final int PLAIN_RUNS = 7;

  /** A workload, with its targets as multiples of each peer's speed; 0 where there is none. */
  private record Row(String name, String unit, double overParticles, double overPlain) {}

  private record Side(double nanoseconds, double[] answers) {}

  private static final List<Row> ROWS =
      List.of(
          new Row("filter-100", "particle-step", 50, 0),
          new Row("filter-1000", "particle-step", 14, 4.5),
          new Row("filter-10000", "particle-step", 7, 0),
          new Row("direct-500", "pair", 0, 7),
          new Row("linear-2048", "pair", 0, 200),
          new Row("conditional", "sweep", 120, 0),
          new Row("smc2", "particle-step", 80, 0));

  @Mixin private Jmh jmh;
  private boolean agreed = true;

  @Override
  public Integer call() throws Exception {
    Map<String, Side> python = python();
    Benchmarks.print("%s; ns for each unit%n", jmh.heading());
    Benchmarks.print("| work | unit | smclab | particles | plain Java |%n|---|---|---|---|---|");
    for (Row row : ROWS) {
      Workload workload = Workloads.named(row.name());
      double[] answers = DoubleStream.generate(workload::run).limit(ENGINE_RUNS).toArray();
      Side engine = new Side(jmh.nanoseconds(row.name()) / workload.units(), answers);
      Side plain = row.name().matches(".*-\\d+") ? plain("plain-" + row.name()) : null;
      Benchmarks.print(
          "| %s | %s | %s | %s | %s |",
          row.name(),
          row.unit(),
          figure(engine.nanoseconds()),
          compare(engine, python.get(row.name()), row.overParticles()),
          compare(engine, plain, row.overPlain()));
    }
    Benchmarks.print(
        "%n%s",
        agreed
            ? "All sides give the same answers, within Monte Carlo error."
            : "THE ANSWERS DIFFER.");
    return agreed ? 0 : 1;
  }

  private Side plain(String name) throws Exception {
    Workload workload = Workloads.named(name);
    return new Side(
        jmh.nanoseconds(name) / workload.units(),
        DoubleStream.generate(workload::run).limit(PLAIN_RUNS).toArray());
  }

  private static Map<String, Side> python() throws IOException, InterruptedException {
    Path series = Benchmarks.path("benchmarks/target/series.txt");
    Files.write(
        series, Arrays.stream(Workloads.SERIES.column(0)).mapToObj(Double::toString).toList());
    ProcessBuilder command =
        new ProcessBuilder(
            Benchmarks.path("benchmarks/target/peer/bin/python").toString(),
            Benchmarks.path("benchmarks/peers/particles_peer.py").toString(),
            series.toString());
    command.environment().keySet().removeIf(name -> name.startsWith("OPENBLAS_"));
    command.environment().put("OPENBLAS_NUM_THREADS", "1");
    return Benchmarks.output(command)
        .lines()
        .map(line -> line.split("\t", -1))
        .collect(
            Collectors.toMap(
                fields -> fields[0],
                fields ->
                    new Side(
                        Double.parseDouble(fields[1]),
                        Arrays.stream(fields).skip(2).mapToDouble(Double::parseDouble).toArray())));
  }

  private String compare(Side engine, Side peer, double target) {
    if (peer == null) {
      return "";
    }
    boolean same = sameMean(engine.answers(), peer.answers());
    agreed &= same;
    double ratio = peer.nanoseconds() / engine.nanoseconds();
    return figure(peer.nanoseconds())
        + ": "
        + figure(ratio)
        + "x"
        + (target > 0
            ? " (target " + figure(target) + "x " + (ratio >= target ? "met)" : "missed)")
            : "")
        + (same ? "" : " DIFFERENT ANSWER");
  }

  private static String figure(double value) {
    return new java.math.BigDecimal(value, new java.math.MathContext(3))
        .stripTrailingZeros()
        .toPlainString();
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
