package io.smclab.cli;

import io.smclab.method.Catalog;
import io.smclab.study.BadInputException;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The mixin for {@code --jars}, which gives a command its catalogue of models and methods. */
final class JarsOption {
  @Option(
      names = "--jars",
      split = ",",
      paramLabel = "JAR",
      description = "Jars with models or methods of your own.")
  private List<String> locations = new ArrayList<>();

  private List<Path> paths;
  private ClassLoader loader;
  private Catalog catalog;

  /** The jars as local files, for Spark to send to the executors. */
  List<Path> paths() {
    if (paths == null) {
      paths = locations.stream().map(JarsOption::localJar).toList();
    }
    return paths;
  }

  /** Sees those jars, and any that spark-submit added. It becomes the thread's context loader. */
  ClassLoader loader() {
    if (loader == null) {
      loader = Thread.currentThread().getContextClassLoader();
      if (!paths().isEmpty()) {
        loader =
            new URLClassLoader(paths().stream().map(JarsOption::url).toArray(URL[]::new), loader);
        Thread.currentThread().setContextClassLoader(loader);
      }
    }
    return loader;
  }

  Catalog catalog() {
    if (catalog == null) {
      catalog = Catalog.load(loader());
    }
    return catalog;
  }

  private static Path localJar(String location) {
    Path path = Path.of(location).toAbsolutePath();
    if (!Files.exists(path)) {
      throw new BadInputException("--jars: there is no file " + location);
    }
    return path;
  }

  private static URL url(Path jar) {
    try {
      return jar.toUri().toURL();
    } catch (IOException e) {
      throw new BadInputException("--jars: " + e.getMessage(), e);
    }
  }
}
