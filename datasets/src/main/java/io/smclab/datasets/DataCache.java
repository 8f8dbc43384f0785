package io.smclab.datasets;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import java.util.UUID;

/** The folder that holds the public sets which the user has fetched. */
public final class DataCache {
  private static final int TIMEOUT_MILLIS = 30_000;
  private static final int MOST_BYTES = 64 << 20;

  private final Path folder;

  /** A cache in a folder, which need not exist yet. */
  public DataCache(Path folder) {
    this.folder = folder;
  }

  /**
   * The cache under the system property {@code smclab.cache}, or where the launcher has its own.
   */
  public static DataCache standard() {
    Path root =
        Optional.ofNullable(System.getProperty("smclab.cache"))
            .map(Path::of)
            .or(() -> variable("SMCLAB_CACHE"))
            .or(() -> variable("XDG_CACHE_HOME").map(path -> path.resolve("smclab")))
            .orElseGet(
                () ->
                    variable("HOME")
                        .orElse(Path.of(System.getProperty("user.home")))
                        .resolve(".cache/smclab"));
    return new DataCache(root.resolve("data"));
  }

  private static Optional<Path> variable(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isEmpty()).map(Path::of);
  }

  /** Where a set is kept. */
  public Path file(PublicSet set) {
    return folder.resolve(
        set.name() + (set.address().getPath().endsWith(".gz") ? ".csv.gz" : ".csv"));
  }

  /** Whether a set is here and has its checksum. */
  public boolean holds(PublicSet set) {
    try {
      return Sha256.of(Files.readAllBytes(file(set))).equals(set.sha256());
    } catch (IOException e) {
      return false;
    }
  }

  /**
   * Downloads a set. Nothing else in smclab does.
   *
   * @throws IOException if that fails or gives other bytes; the cache is then unchanged
   */
  public void fetch(PublicSet set) throws IOException {
    byte[] bytes;
    try {
      bytes = download(set);
    } catch (IOException e) {
      String why = e instanceof UnknownHostException ? "its host cannot be found" : e.getMessage();
      throw new IOException(
          "cannot fetch "
              + set.address()
              + ": "
              + why
              + ". With a copy of that file, use: smclab data get "
              + set.name()
              + " --from FILE",
          e);
    }
    if (!Sha256.of(bytes).equals(set.sha256())) {
      throw new IOException(mismatch(set.address().toString(), bytes, set));
    }
    keep(set, bytes);
  }

  /**
   * Takes a set from a copy that the user has.
   *
   * @throws BadDataException if it is not the catalogue's file
   */
  public void adopt(PublicSet set, String name, InputStream copy) throws IOException {
    byte[] bytes = copy.readNBytes(MOST_BYTES);
    if (!Sha256.of(bytes).equals(set.sha256())) {
      throw new BadDataException(
          mismatch(name, bytes, set) + ". A study can read any file as data.file");
    }
    keep(set, bytes);
  }

  private static byte[] download(PublicSet set) throws IOException {
    HttpURLConnection connection = (HttpURLConnection) set.address().toURL().openConnection();
    connection.setConnectTimeout(TIMEOUT_MILLIS);
    connection.setReadTimeout(TIMEOUT_MILLIS);
    try {
      if (connection.getResponseCode() != HttpURLConnection.HTTP_OK) {
        throw new IOException("the server answered " + connection.getResponseCode());
      }
      return connection.getInputStream().readNBytes(MOST_BYTES);
    } finally {
      connection.disconnect();
    }
  }

  private static String mismatch(String source, byte[] bytes, PublicSet set) {
    return source
        + " has the SHA-256 "
        + Sha256.of(bytes)
        + ", but "
        + set.name()
        + " has "
        + set.sha256()
        + "; nothing was kept";
  }

  private void keep(PublicSet set, byte[] bytes) throws IOException {
    Path partial = folder.resolve(UUID.randomUUID() + ".partial");
    try {
      Files.createDirectories(folder);
      try {
        Files.write(partial, bytes);
        Files.move(partial, file(set), StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(partial);
      }
    } catch (IOException e) {
      throw new IOException(
          "cannot write to " + folder + "; set SMCLAB_CACHE to a writable folder", e);
    }
  }

  byte[] read(PublicSet set) {
    String cure = "; fetch it with: smclab data get " + set.name();
    try {
      byte[] bytes = Files.readAllBytes(file(set));
      if (!Sha256.of(bytes).equals(set.sha256())) {
        throw new BadDataException(file(set) + " has changed since it was fetched" + cure);
      }
      return bytes;
    } catch (NoSuchFileException e) {
      throw new BadDataException(
          "the data set "
              + set.name()
              + " is not in the cache"
              + cure
              + ", or give a copy with --set data.file=FILE",
          e);
    } catch (IOException e) {
      throw new BadDataException("cannot read " + file(set) + cure, e);
    }
  }
}
