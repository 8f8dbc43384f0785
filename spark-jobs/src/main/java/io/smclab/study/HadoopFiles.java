package io.smclab.study;

import java.io.IOException;
import java.io.InputStream;
import org.apache.hadoop.conf.Configuration;

/** Reading through Hadoop, in a class of its own so that local files never load it. */
public final class HadoopFiles {
  private static final String PREFIX = "spark.hadoop.";

  private HadoopFiles() {}

  /** Hadoop's settings, with the system properties under {@code spark.hadoop.} applied. */
  public static Configuration configuration() {
    Configuration configuration = new Configuration();
    for (String key : System.getProperties().stringPropertyNames()) {
      if (key.startsWith(PREFIX)) {
        configuration.set(key.substring(PREFIX.length()), System.getProperty(key));
      }
    }
    return configuration;
  }

  static InputStream open(String uri) throws IOException {
    try {
      org.apache.hadoop.fs.Path path = new org.apache.hadoop.fs.Path(uri);
      return path.getFileSystem(configuration()).open(path);
    } catch (RuntimeException e) {
      // Hadoop's way to report an unknown host, or a file system whose jar is missing.
      throw new IOException(e.getMessage(), e);
    }
  }
}
