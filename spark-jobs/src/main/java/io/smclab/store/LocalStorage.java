package io.smclab.store;

import java.io.BufferedOutputStream;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.SeekableInputStream;

/** A local or mounted folder. Hadoop's own client would fork a process for each file it creates. */
final class LocalStorage implements Storage {
  private static final long serialVersionUID = 1L;

  private final String root;

  LocalStorage(Path root) {
    this.root = root.toAbsolutePath().normalize().toString();
  }

  private Path path(String name) {
    return Path.of(root, name);
  }

  @Override
  public String location() {
    return root;
  }

  @Override
  public List<Item> list(String folder) throws IOException {
    List<Item> items = new ArrayList<>();
    if (Files.isDirectory(path(folder))) {
      for (Path file : children(path(folder))) {
        try {
          BasicFileAttributes facts = Files.readAttributes(file, BasicFileAttributes.class);
          items.add(
              new Item(
                  file.getFileName().toString(),
                  facts.size(),
                  facts.lastModifiedTime().toMillis()));
        } catch (NoSuchFileException removedMeanwhile) {
          // It is no longer among the contents.
        }
      }
    }
    return items;
  }

  private static List<Path> children(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }

  @Override
  public boolean exists(String name) {
    return Files.exists(path(name));
  }

  @Override
  public SeekableInputStream open(String name) throws IOException {
    FileInputStream in = new FileInputStream(path(name).toFile());
    return new DelegatingSeekableInputStream(in) {
      @Override
      public long getPos() throws IOException {
        return in.getChannel().position();
      }

      @Override
      public void seek(long position) throws IOException {
        in.getChannel().position(position);
      }
    };
  }

  @Override
  public void write(String name, Content content) throws IOException {
    try (FileOutputStream file = new FileOutputStream(withParent(name).toFile())) {
      OutputStream out = new BufferedOutputStream(file, 1 << 16);
      content.writeTo(out);
      out.flush();
      file.getFD().sync();
    }
  }

  private Path withParent(String name) throws IOException {
    Path path = path(name);
    if (!Files.isDirectory(path.getParent())) {
      Files.createDirectories(path.getParent());
    }
    return path;
  }

  @Override
  public void move(String from, String to) throws IOException {
    Files.move(path(from), withParent(to), StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void delete(String name) throws IOException {
    delete(path(name));
  }

  private static void delete(Path path) throws IOException {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      for (Path child : children(path)) {
        delete(child);
      }
    }
    Files.deleteIfExists(path);
  }
}
