package io.smclab.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;

/** The studies that the deployments run, and the results that they must give. */
final class Study {
  static final Study BUILT_IN =
      new Study(
          """
      replications: 8
      model: linear-gaussian
      parameters: {phi: 0.8, state_var: 0.6, obs_var: 1}
      data: {file: y.csv}
      record: [20]
      reference: exact
      baseline: many
      methods:
        - {method: filter, label: few, sweep: {particles: [10, 33]}}
        - {method: filter, label: many, particles: 100}
      """);

  /** Its model reaches the executors with its cells. */
  static final Study MODEL_FILE =
      new Study(
          """
      replications: 4
      model: model.ssm
      data: {file: y.csv}
      record: [20]
      reference: many
      sweep: {model_options.N: [5, 200]}
      methods:
        - {method: filter, label: few, particles: 33}
        - {method: filter, label: many, particles: 100}
        - {method: if2, reference: none, particles: 50, starts: 2, iterations: 2, replicates: 2}
      """);

  private static final String MODEL =
      """
      parameter σ > 0 = 1
      constant N = 10
      observed y
      x[0] = 0
      x[t] ~ normal(0.8 * x[t-1], sd = σ)
      n[t] ~ binomial(N, expit(x[t]))
      y[t] ~ normal(4 * n[t] / N - 2, sd = 1)
      """;

  private final String yaml;
  private List<String> expected;

  private Study(String yaml) {
    this.yaml = yaml;
  }

  /** Writes the study and its inputs to a local folder, and returns the study's path. */
  Path writeTo(Path folder) throws IOException {
    Files.createDirectories(folder);
    Files.write(
        folder.resolve("y.csv"),
        Stream.concat(
                Stream.of("y"),
                new SplittableRandom(1).doubles(40, -2, 2).mapToObj(Double::toString))
            .toList());
    Files.writeString(folder.resolve("model.ssm"), MODEL);
    return Files.writeString(folder.resolve("study.yaml"), yaml);
  }

  /** The same on another file system. */
  String upload(FileSystem remote, Path scratch) throws IOException {
    String folder = remote.getUri() + "/input";
    remote.copyFromLocalFile(hadoop(writeTo(scratch.resolve("input")).getParent()), hadoop(folder));
    return folder + "/study.yaml";
  }

  static Path download(FileSystem remote, String folder, Path scratch) throws IOException {
    Path copy = scratch.resolve("downloaded");
    remote.copyToLocalFile(false, hadoop(folder), hadoop(copy), true);
    return copy;
  }

  private static org.apache.hadoop.fs.Path hadoop(Object location) {
    return new org.apache.hadoop.fs.Path(location.toString());
  }

  /** Compares a result folder, bit for bit, with that of one thread. */
  void verify(Path results, Path scratch) throws Exception {
    if (expected == null) {
      Path folder = Files.createDirectories(scratch.resolve("one-thread"));
      try (Processes processes = new Processes(folder)) {
        processes.submit(
            Tools.SPARK_EMBEDDED,
            List.of("--master", "local[1]"),
            "run",
            writeTo(folder),
            "--out",
            folder.resolve("out"));
      }
      expected = rows(folder.resolve("out"));
    }
    assertThat(rows(results)).isNotEmpty().isEqualTo(expected);
  }

  static List<String> kernels(Path results) throws SQLException {
    return ask("select distinct kernels from '" + results + "/runs/*.parquet'");
  }

  private static List<String> rows(Path results) throws SQLException {
    List<String> rows = new ArrayList<>();
    for (String table : List.of("runs", "estimates", "summary")) {
      rows.addAll(
          ask(
              "select columns(c -> not regexp_matches(c, 'cpu_seconds|efficiency|kernels')) from '%s/%s/*.parquet' order by all"
                  .formatted(results, table)));
    }
    return rows;
  }

  private static List<String> ask(String sql) throws SQLException {
    try (Connection duckdb = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duckdb.createStatement();
        ResultSet answer =
            statement.executeQuery("select found::varchar from (" + sql + ") found order by 1")) {
      List<String> rows = new ArrayList<>();
      while (answer.next()) {
        rows.add(answer.getString(1));
      }
      return rows;
    }
  }
}
