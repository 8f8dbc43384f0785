package io.smclab.execution;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/** Local files under {@code faulty:}, with a test's faults around each rename and each write. */
public final class FaultyFileSystem extends RawLocalFileSystem {
  static final String CONF =
      "--conf=spark.hadoop.fs.faulty.impl=" + FaultyFileSystem.class.getName();

  /** The system property with a pattern of events at which the process says so and stands still. */
  static final String FREEZE = "faulty.freeze";

  static final String FROZEN = "frozen at ";

  /** Hears "write PATH", "rename PATH" and then "renamed PATH", with the new path. */
  interface Fault {
    void at(String event) throws IOException;
  }

  static volatile Fault fault = FaultyFileSystem::freezeIfAsked;

  static void heal() {
    fault = FaultyFileSystem::freezeIfAsked;
  }

  private static void freezeIfAsked(String event) {
    if (event.matches(System.getProperty(FREEZE, ""))) {
      System.out.println(FROZEN + event);
      while (true) {
        LockSupport.park();
      }
    }
  }

  @Override
  public URI getUri() {
    return URI.create("faulty:///");
  }

  @Override
  public String getScheme() {
    return "faulty";
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {} // which would fork chmod

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    fault.at("rename " + to);
    boolean done = super.rename(from, to);
    fault.at("renamed " + to);
    return done;
  }

  @Override
  protected OutputStream createOutputStreamWithMode(
      Path path, boolean append, FsPermission permission) throws IOException {
    return new FilterOutputStream(super.createOutputStreamWithMode(path, append, permission)) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        out.write(bytes, offset, length / 2);
        fault.at("write " + path);
        out.write(bytes, offset + length / 2, length - length / 2);
      }
    };
  }
}
