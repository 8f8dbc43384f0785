package io.smclab.execution;

import io.smclab.store.StoreException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.List;
import java.util.Optional;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Spark, started when first needed. A context that was already running is used, and left running.
 */
public final class Cluster implements AutoCloseable {
  private static final String LOOPBACK = "127.0.0.1";
  private static final String EXECUTOR_OPTIONS = "spark.executor.extraJavaOptions";

  private final String master;
  private final List<Path> jars;
  private Path log;
  private JavaSparkContext context;
  private boolean owned;
  private boolean keepLog;

  /**
   * Describes the cluster.
   *
   * @param master null for that of spark-submit, or else all the cores of this machine
   * @param jars the user's models and methods
   */
  public Cluster(String master, List<Path> jars) {
    this.master = master != null ? master : System.getProperty("spark.master", "local[*]");
    this.jars = jars;
  }

  String master() {
    return master;
  }

  /** Chooses the file for embedded Spark's log, instead of a temporary one. */
  void logTo(Path file) {
    log = file;
    keepLog = true;
  }

  /** Where Spark's log went, unless spark-submit took care of it. */
  private Optional<Path> log() {
    return owned && !isSubmitted() ? Optional.of(log) : Optional.empty();
  }

  private static boolean isSubmitted() {
    return System.getProperty("spark.submit.deployMode") != null;
  }

  public JavaSparkContext context() {
    if (context == null) {
      owned = SparkEnv.get() == null;
      if (owned && !isSubmitted()) {
        log = SparkLog.sendTo(log);
      }
      try {
        context = JavaSparkContext.fromSparkContext(SparkContext.getOrCreate(configuration()));
      } catch (Exception e) { // Scala throws checked exceptions undeclared
        throw failure("Spark did not start on " + master, e);
      }
      jars.forEach(jar -> context.addJar(jar.toUri().toString()));
      if (!isSubmitted() && !master.startsWith("local")) {
        codeSource(Cluster.class).ifPresent(jar -> context.addJar(jar.toUri().toString()));
      }
    }
    return context;
  }

  private SparkConf configuration() {
    SparkConf conf =
        new SparkConf()
            .setMaster(master)
            .setIfMissing("spark.app.name", "smclab")
            .setIfMissing("spark.ui.showConsoleProgress", "false")
            .setIfMissing("spark.locality.wait", "0")
            // Kryo, which a cluster may have as its default, cannot make records.
            .set("spark.serializer", "org.apache.spark.serializer.JavaSerializer");
    // Spark 3.5 does not give its executors the Vector API.
    String options = "--add-modules=jdk.incubator.vector ";
    if ("scalar".equals(System.getProperty("smclab.kernels"))) {
      options += "-Dsmclab.kernels=scalar ";
    }
    conf.set(EXECUTOR_OPTIONS, (options + conf.get(EXECUTOR_OPTIONS, "")).strip());
    if (!isSubmitted()) {
      conf.setIfMissing("spark.ui.enabled", "false");
      if (master.startsWith("local")) {
        conf.setIfMissing("spark.driver.host", LOOPBACK)
            .setIfMissing("spark.driver.bindAddress", LOOPBACK);
      }
    }
    return conf;
  }

  /** The jar that a class came from, if it came from one. */
  static Optional<Path> codeSource(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    try {
      return source == null || !"file".equals(source.getLocation().getProtocol())
          ? Optional.empty()
          : Optional.of(Path.of(source.getLocation().toURI())).filter(Files::isRegularFile);
    } catch (URISyntaxException e) {
      return Optional.empty();
    }
  }

  /** An exception from Spark as a plain error: the store's own, if that was the cause. */
  public StoreException failure(String what, Throwable thrown) {
    Throwable reason = thrown;
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof StoreException plain) {
        return plain;
      }
      reason = cause.getMessage() == null ? reason : cause;
    }
    SparkLog.record(what, thrown);
    keepLog = true;
    String line = String.valueOf(reason.getMessage()).lines().findFirst().orElse("");
    return new StoreException(
        what
            + ": "
            + (reason instanceof Error ? reason.getClass().getSimpleName() + ": " : "")
            + line
            + log().map(file -> " (Spark's log is " + file + ")").orElse(""),
        thrown);
  }

  @Override
  public void close() {
    if (owned && context != null) {
      context.stop();
    }
    if (!keepLog) {
      log().ifPresent(SparkLog::discard);
    }
  }
}
