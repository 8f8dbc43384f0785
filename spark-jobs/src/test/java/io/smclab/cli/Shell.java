package io.smclab.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs lines of bash in a folder. Programs in its {@code tools} folder come first on the path. */
record Shell(Path folder, Path cache) {
  Shell(Path folder) {
    this(folder, folder.resolve("cache"));
  }

  ProcessBuilder builder(String line) {
    ProcessBuilder bash = new ProcessBuilder("bash", "-c", line).directory(folder.toFile());
    Map<String, String> environment = bash.environment();
    environment
        .keySet()
        .removeIf(name -> name.matches("SMCLAB_.*|JAVA_TOOL_OPTIONS|JDK_JAVA_OPTIONS"));
    environment.put("PATH", folder.resolve("tools") + ":" + environment.get("PATH"));
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    environment.put("SMCLAB_CACHE", cache.toString());
    return bash;
  }

  Invocation run(String line) throws IOException, InterruptedException {
    Path out = Files.createTempFile(folder, "out", "");
    Path err = Files.createTempFile(folder, "err", "");
    Process process =
        builder(line).redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    process.getOutputStream().close();
    try {
      assertThat(process.waitFor(10, TimeUnit.MINUTES)).as("%s ends", line).isTrue();
    } finally {
      process.destroyForcibly();
    }
    return new Invocation(process.exitValue(), Files.readString(out), Files.readString(err));
  }

  /** Returns once the launcher is making no archive under this folder. */
  void awaitArchives() throws IOException, InterruptedException {
    run("find . -name archive.lock | while IFS= read -r lock; do flock \"$lock\" true"
            + " || perl -e 'flock(STDIN, 2) or die' < \"$lock\" || exit; done")
        .result();
  }

  void script(String path, String body) throws IOException {
    Path file = folder.resolve(path);
    Files.createDirectories(file.getParent());
    assertThat(Files.writeString(file, "#!/bin/sh\n" + body + "\n").toFile().setExecutable(true))
        .isTrue();
  }
}
