package io.smclab.execution;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilderFactory;

/** Keeps embedded Spark's log off the terminal. */
final class SparkLog {
  private SparkLog() {}

  /** Appends the log to a file, or to a temporary one if that is null, and returns the file. */
  static Path sendTo(Path chosen) {
    Path file = chosen == null ? temporary() : chosen;
    var builder = ConfigurationBuilderFactory.newConfigurationBuilder();
    builder.setStatusLevel(Level.OFF).setShutdownHook("disable");
    builder.add(
        builder
            .newAppender("file", "File")
            .addAttribute("fileName", file.toString().replace("${", "$${"))
            .addAttribute("createOnDemand", true)
            .add(
                builder
                    .newLayout("PatternLayout")
                    .addAttribute("pattern", "%d %p %c{1}: %m%n%ex")));
    Level level = Level.toLevel(System.getProperty("spark.log.level"), Level.WARN);
    builder.add(builder.newRootLogger(level).add(builder.newAppenderRef("file")));
    Configurator.reconfigure(builder.build(false));
    return file;
  }

  private static Path temporary() {
    return Path.of(System.getProperty("java.io.tmpdir"), "smclab-" + UUID.randomUUID() + ".log");
  }

  static void discard(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException harmless) {
      // It stays among the temporary files.
    }
  }

  static void record(String what, Throwable thrown) {
    LogManager.getLogger("smclab").error(what, thrown);
  }
}
