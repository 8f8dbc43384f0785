package io.smclab.store;

import io.smclab.study.BadInputException;
import io.smclab.study.HadoopFiles;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.SeekableInputStream;

/** A folder on HDFS, S3 or any other Hadoop file system. */
final class HadoopStorage implements Storage {
  private static final long serialVersionUID = 1L;

  private final String root;
  private final Map<String, String> settings = new TreeMap<>();
  private transient FileSystem files;

  static HadoopStorage at(String uri) {
    try {
      return new HadoopStorage(new Path(uri), HadoopFiles.configuration());
    } catch (IllegalArgumentException e) {
      throw new BadInputException("'" + uri + "' is no valid URI: " + e.getMessage(), e);
    }
  }

  private HadoopStorage(Path root, Configuration configuration) {
    this.root = root.toString();
    configuration.forEach(entry -> settings.put(entry.getKey(), entry.getValue()));
  }

  private synchronized FileSystem files() throws IOException {
    if (files == null) {
      Configuration configuration = new Configuration(false);
      settings.forEach(configuration::set);
      try {
        files = new Path(root).getFileSystem(configuration);
      } catch (RuntimeException e) { // a connector that is missing, or a host that is unknown
        throw new IOException(e.getMessage(), e);
      }
    }
    return files;
  }

  private Path path(String name) {
    return name.isEmpty() ? new Path(root) : new Path(root, name);
  }

  @Override
  public String location() {
    return root;
  }

  @Override
  public List<Item> list(String folder) throws IOException {
    try {
      return Arrays.stream(files().listStatus(path(folder)))
          .map(
              file -> new Item(file.getPath().getName(), file.getLen(), file.getModificationTime()))
          .sorted(Comparator.comparing(Item::name))
          .toList();
    } catch (FileNotFoundException e) {
      return List.of();
    }
  }

  @Override
  public boolean exists(String name) throws IOException {
    return files().exists(path(name));
  }

  @Override
  public SeekableInputStream open(String name) throws IOException {
    return HadoopStreams.wrap(files().open(path(name)));
  }

  @Override
  public void write(String name, Content content) throws IOException {
    try (FSDataOutputStream out = files().create(path(name))) {
      content.writeTo(out);
      if (out.hasCapability(StreamCapabilities.HSYNC)) {
        out.hsync();
      }
    }
  }

  @Override
  public void move(String from, String to) throws IOException {
    files().mkdirs(path(to).getParent());
    if (!files().rename(path(from), path(to))) {
      throw new IOException("cannot rename " + from + " to " + to);
    }
  }

  @Override
  public void delete(String name) throws IOException {
    if (!files().delete(path(name), true) && exists(name)) {
      throw new IOException("cannot delete " + name);
    }
  }
}
