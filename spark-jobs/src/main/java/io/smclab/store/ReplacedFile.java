package io.smclab.store;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * A file that is replaced as a whole, on file systems whose rename does not overwrite. While the
 * old one is gone, the new one stands complete under another name.
 */
final class ReplacedFile {
  static final String NEXT = ".next";
  static final String DRAFT = ".draft";

  private final Storage storage;
  private final String name;

  ReplacedFile(Storage storage, String name) {
    this.storage = storage;
    this.name = name;
  }

  Optional<byte[]> read() throws IOException {
    // The name comes twice, since the writer may rename between two looks.
    for (String candidate : List.of(name, name + NEXT, name)) {
      try {
        return Optional.of(storage.bytes(candidate));
      } catch (FileNotFoundException e) {
        if (storage.exists(candidate)) {
          return Optional.of(storage.bytes(candidate));
        }
      }
    }
    return Optional.empty();
  }

  void write(byte[] content) throws IOException {
    if (storage.exists(name + NEXT)) {
      promote();
    }
    storage.write(name + DRAFT, out -> out.write(content));
    storage.move(name + DRAFT, name + NEXT);
    promote();
  }

  private void promote() throws IOException {
    storage.delete(name);
    storage.move(name + NEXT, name);
  }
}
