package io.smclab.benchmarks;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.openjdk.jmh.runner.RunnerException;

/**
 * One side of a comparison.
 *
 * @param nanoseconds the median cost of a unit of work
 * @param answers of independent runs
 */
record Side(double nanoseconds, double[] answers) {
  /** One of the {@link Workloads}. */
  static Side of(String name, Jmh jmh, int runs) throws RunnerException {
    Workload workload = Workloads.named(name);
    double[] answers = DoubleStream.generate(workload::run).limit(runs).toArray();
    return new Side(jmh.nanoseconds(name) / workload.units(), answers);
  }

  /** What a program of benchmarks/peers reports, by workload. */
  static Map<String, Side> reportedBy(Object... words) throws IOException, InterruptedException {
    ProcessBuilder command =
        new ProcessBuilder(Arrays.stream(words).map(Object::toString).toList());
    command.environment().keySet().removeIf(name -> name.startsWith("OPENBLAS_"));
    command.environment().put("OPENBLAS_NUM_THREADS", "1");
    command.environment().put("PYTHONDONTWRITEBYTECODE", "1");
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

  /** The interpreter that has the peers' libraries. */
  static Path python() {
    return Benchmarks.path("benchmarks/target/peer/bin/python");
  }

  /** Writes a series for a peer to read, one value on a line. */
  static Path written(double[] series) throws IOException {
    return Files.write(
        Benchmarks.path("benchmarks/target/series.txt"),
        Arrays.stream(series).mapToObj(Double::toString).toList());
  }

  static String figure(double value) {
    return new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString();
  }
}
