package io.smclab.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** One jar under each stock Spark, against a master with two workers. */
@ParameterizedClass(name = "Spark {0}")
@MethodSource("versions")
class StandaloneTest {
  @TempDir static Path shared;
  private static Processes processes;
  private static String master;

  @Parameter String version;
  @TempDir Path scratch;

  /** All, unless -Donly.spark=VERSION names one. */
  static List<String> versions() {
    String only = System.getProperty("only.spark");
    return only == null
        ? List.of(Tools.SPARK_EMBEDDED, Tools.SPARK_4, Tools.SPARK_3)
        : List.of(only);
  }

  @BeforeParameterizedClassInvocation
  static void startCluster(String version) throws Exception {
    Path folder = Files.createDirectory(shared.resolve(version));
    processes = new Processes(folder);
    int port = Processes.freePort();
    master = "spark://" + Processes.LOOPBACK + ":" + port;
    processes
        .spark(
            version,
            Processes.LOOPBACK,
            "spark-class",
            "org.apache.spark.deploy.master.Master",
            List.of("--host", Processes.LOOPBACK, "--port", port, "--webui-port", 0))
        .awaitOutput("ALIVE");
    // Spark speculates only on another host, so each worker has a loopback address of its own.
    for (String address : List.of("127.0.0.2", "127.0.0.3")) {
      processes
          .spark(
              version,
              address,
              "spark-class",
              "org.apache.spark.deploy.worker.Worker",
              List.of(
                  "--host",
                  address,
                  "--webui-port",
                  0,
                  "--cores",
                  2,
                  "--memory",
                  "3g",
                  "--work-dir",
                  folder.resolve(address),
                  master))
          .awaitOutput("Successfully registered");
    }
  }

  @AfterParameterizedClassInvocation
  static void stopCluster() {
    processes.close();
  }

  private static List<Object> options(String deployMode, String... settings) {
    return List.of(
        List.of(
            "--master",
            master,
            "--deploy-mode",
            deployMode,
            "--total-executor-cores",
            2,
            "--executor-cores",
            1),
        Arrays.stream(settings).map(setting -> List.of("--conf", setting)).toList());
  }

  private String driverLogs() {
    try (Stream<Path> files = Files.walk(shared.resolve(version))) {
      StringBuilder logs = new StringBuilder();
      for (Path log :
          files.filter(file -> file.toString().matches(".*/driver-[^/]*/stderr")).toList()) {
        logs.append(Files.readString(log));
      }
      return logs.toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void clientModeWithEagerSpeculation() throws Exception {
    Path out = scratch.resolve("out");
    List<Object> options =
        options(
            "client",
            "spark.scheduler.minRegisteredResourcesRatio=1",
            "spark.scheduler.maxRegisteredResourcesWaitingTime=10m",
            "spark.serializer=org.apache.spark.serializer.KryoSerializer",
            "spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=4", // or the kernels are scalar
            "spark.speculation=true",
            "spark.speculation.interval=10ms",
            "spark.speculation.efficiency.enabled=false",
            "spark.speculation.task.duration.threshold=1ms");
    assertThat(
            processes.submit(
                version, options, "run", Study.BUILT_IN.writeTo(scratch), "--out", out))
        .contains("mse_ratio", "as speculatable");
    Study.BUILT_IN.verify(out, scratch);
    assertThat(Study.kernels(out)).singleElement().asString().contains("vector");
    assertThat(
            processes.submit(
                version,
                List.of("--master", "local[1]"),
                "sql",
                out,
                "select 'runs:' || count(*) from runs"))
        .contains("runs:24");
  }

  @Test
  void clusterModeWithStudyModelFileInputAndOutputOnHdfs() throws Exception {
    try (MiniDFSCluster hdfs =
        new MiniDFSCluster.Builder(new Configuration(), scratch.resolve("hdfs").toFile()).build()) {
      String out = hdfs.getFileSystem().getUri() + "/out";
      // Spark 3.5 does not open this package for a driver that a worker starts.
      String driverOptions =
          version.equals(Tools.SPARK_3) ? "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED" : "";
      String study = Study.MODEL_FILE.upload(hdfs.getFileSystem(), scratch);
      assertThat(
              processes.submit(
                  version,
                  options(
                      "cluster",
                      "spark.standalone.submit.waitAppCompletion=true",
                      "spark.driver.extraJavaOptions=" + driverOptions),
                  "run",
                  study,
                  "--out",
                  out))
          .as(this::driverLogs)
          .contains("is FINISHED");
      Study.MODEL_FILE.verify(Study.download(hdfs.getFileSystem(), out, scratch), scratch);
    }
  }
}
