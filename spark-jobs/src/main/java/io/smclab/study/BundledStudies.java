package io.smclab.study;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/** The studies that come with smclab. In a checkout the launcher points to their folder. */
public final class BundledStudies {
  private static final String RESOURCES = "io/smclab/studies/";
  private static final String EXTENSION = ".yaml";

  private BundledStudies() {}

  /** Their names, in order. */
  public static List<String> names() {
    try {
      return fileNames().stream()
          .filter(name -> name.endsWith(EXTENSION))
          .map(name -> name.substring(0, name.length() - EXTENSION.length()))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The text of one of {@link #names()}. */
  public static String text(String name) {
    Optional<Path> file = checkout().map(folder -> folder.resolve(name + EXTENSION));
    try (InputStream in =
        file.isPresent()
            ? Files.newInputStream(file.get())
            : BundledStudies.class.getResourceAsStream("/" + RESOURCES + name + EXTENSION)) {
      return YamlReader.decode(in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The comment on its first line. */
  public static String summary(String name) {
    String first = text(name).lines().findFirst().orElse("");
    return first.startsWith("#") ? first.substring(1).strip() : "";
  }

  private static Optional<Path> checkout() {
    return Optional.ofNullable(System.getProperty("smclab.studies")).map(Path::of);
  }

  private static List<String> fileNames() throws IOException {
    if (checkout().isPresent()) {
      return listed(checkout().get());
    }
    URL folder = BundledStudies.class.getResource("/" + RESOURCES);
    if (folder == null) {
      return List.of();
    }
    if (folder.openConnection() instanceof JarURLConnection connection) {
      connection.setUseCaches(false);
      try (JarFile jar = connection.getJarFile()) {
        return jar.stream()
            .map(JarEntry::getName)
            .filter(name -> name.startsWith(RESOURCES))
            .map(name -> name.substring(RESOURCES.length()))
            .toList();
      }
    }
    return listed(Locations.local(folder.toString()).orElseThrow());
  }

  private static List<String> listed(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).toList();
    }
  }
}
