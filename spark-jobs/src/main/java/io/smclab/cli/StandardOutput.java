package io.smclab.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import java.util.Optional;

/** Standard output that remembers why a write failed, which a {@code PrintWriter} forgets. */
final class StandardOutput extends OutputStream {
  private final OutputStream out = new FileOutputStream(FileDescriptor.out);
  private String failure;

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      failure = String.valueOf(e.getMessage());
      throw e;
    }
  }

  /** Why output was lost, as on a full disk. A reader that has had enough is no loss. */
  Optional<String> loss() {
    return Optional.ofNullable(failure)
        .filter(cause -> !cause.toLowerCase(Locale.ROOT).contains("pipe"));
  }
}
