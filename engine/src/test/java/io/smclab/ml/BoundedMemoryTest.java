package io.smclab.ml;

import static org.assertj.core.api.Assertions.assertThat;

import io.smclab.method.Outcome;
import io.smclab.method.Schedule;
import io.smclab.method.Task;
import io.smclab.random.StreamKey;
import io.smclab.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoundedMemoryTest {
  private static final long LENGTH = 10_000_000;

  /** Runs in a JVM of its own, and prints the last estimate. */
  public static final class LongRun {
    private LongRun() {}

    /** Takes the method and the smoother. */
    public static void main(String[] arguments) {
      Task task =
          Fixtures.builder(Fits.LINEAR, arguments[0])
              .parameters(Fits.TRUTH)
              .settings(Map.of("smoother", arguments[1], "particles", 16))
              .length(LENGTH)
              .build();
      Outcome outcome = new Outcome();
      task.run(
          task.setup().simulate(LENGTH, StreamKey.of(1)),
          StreamKey.of(2),
          Schedule.spread(LENGTH),
          outcome);
      System.out.println(outcome.estimates().get(outcome.estimates().size() - 1));
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"boem, forward", "online-em, forward", "smooth, fixed-lag"})
  void tenMillionObservationsFitInASmallHeap(String method, String smoother, @TempDir Path folder)
      throws IOException, InterruptedException {
    Path output = folder.resolve("output");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m",
                "--add-modules=jdk.incubator.vector",
                "-cp",
                System.getProperty("java.class.path"),
                LongRun.class.getName(),
                method,
                smoother)
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      int status = process.waitFor();
      assertThat(Files.readString(output)).contains("step=" + LENGTH);
      assertThat(status).isZero();
    } finally {
      process.destroyForcibly();
    }
  }
}
