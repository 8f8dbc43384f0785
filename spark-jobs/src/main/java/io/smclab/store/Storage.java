package io.smclab.store;

import io.smclab.study.Locations;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.apache.parquet.io.SeekableInputStream;

/** The files below one folder, by names with slashes. It travels to the executors. */
interface Storage extends Serializable {
  /** Holds unfinished files, out of the way of every reader. */
  String WORK = "_work";

  record Item(String name, long size, long modified) {}

  interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  static Storage at(String location) {
    Optional<Path> local = Locations.local(location);
    return local.isPresent() ? new LocalStorage(local.get()) : HadoopStorage.at(location);
  }

  /** The folder's absolute path or URI. */
  String location();

  /** What a folder holds, by name; nothing if there is no such folder. */
  List<Item> list(String folder) throws IOException;

  boolean exists(String name) throws IOException;

  SeekableInputStream open(String name) throws IOException;

  /** Writes a file in place, and returns once it would survive a power cut. */
  void write(String name, Content content) throws IOException;

  /** Renames a file or a folder. It may fail if the new name is taken. */
  void move(String from, String to) throws IOException;

  /** Removes a file or a folder with its contents, if it is there. */
  void delete(String name) throws IOException;

  /**
   * Makes a file appear whole or not at all. Two attempts at one name must have the same content,
   * for either may win.
   */
  default void put(String name, Content content) throws IOException {
    String draft = WORK + "/" + UUID.randomUUID() + ".tmp";
    try {
      write(draft, content);
      move(draft, name);
    } catch (IOException e) {
      try {
        delete(draft);
      } catch (IOException second) {
        e.addSuppressed(second);
      }
      if (!exists(name)) {
        throw e;
      }
    }
  }

  default byte[] bytes(String name) throws IOException {
    try (InputStream in = open(name)) {
      return in.readAllBytes();
    }
  }
}
