package io.smclab.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.smclab.study.Version;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The packaged archive, unpacked and used as a user would. */
@Tag("archive")
class ArchiveIT {
  private static final String FILTER =
      "smclab fit --model linear-gaussian --method filter --set parameters.phi=0.5 --set parameters.state_var=1 --set parameters.obs_var=1";

  @TempDir static Path folder;
  private static Shell shell;

  @BeforeAll
  static void install() throws Exception {
    String name = "smclab-" + Version.number();
    shell = new Shell(folder);
    shell.script("tools/mvn", "exit 1");
    ProcessBuilder tar =
        new ProcessBuilder("tar", "-xzf", "target/" + name + ".tar.gz", "-C", folder.toString());
    assertThat(tar.start().waitFor()).isZero();
    shell.run("ln -s ../" + name + "/bin/smclab tools/").result();
  }

  @Test
  void runsABundledStudyByName() throws Exception {
    Invocation run = shell.run("smclab run quickstart --quick");
    assertThat(run.result()).contains("p-boem", "phi");
    assertThat(run.err()).doesNotContain("WARN", "INFO");
    assertThat(folder.resolve("results/quickstart-quick/summary"))
        .isDirectoryContaining("glob:**.parquet");
  }

  @Test
  @Tag("slow")
  void startsFromSharedClassesAfterTheFirstRun() throws Exception {
    shell.run("smclab run quickstart --quick").result();
    assertThat(
            shell
                .run(
                    "SMCLAB_JAVA_OPTS=-Xlog:class+load:file=classes smclab summary results/quickstart-quick")
                .result())
        .contains("p-boem");
    assertThat(
            Files.readAllLines(folder.resolve("classes")).stream()
                .filter(line -> line.contains("parquet.schema.MessageType ")))
        .singleElement()
        .asString()
        .endsWith("source: shared objects file");
  }

  @Test
  void answersWithoutNoise() throws Exception {
    for (String words : List.of("--version", "--help", "list studies", "completion")) {
      Invocation answer = shell.run("smclab " + words);
      assertThat(answer.result()).isNotEmpty();
      assertThat(answer.err()).isEmpty();
    }
    assertThat(shell.run("smclab run quikstart").refusal()).hasLineCount(1);
  }

  @Test
  void onlyAShortFitTakesTheScalarKernelsAndTheBitsAreTheSame() throws Exception {
    String logged =
        "SMCLAB_JAVA_OPTS=\"-Xlog:class+load:file=kernels $CHOICE\" "
            + FILTER
            + " --format csv --set data.length=";
    String scalar = shell.run(logged + "100").result();
    assertThat(Files.readString(folder.resolve("kernels")))
        .contains("ScalarKernels")
        .doesNotContain("VectorKernels");
    assertThat(shell.run("CHOICE=-Dsmclab.kernels=vector; " + logged + "100").result())
        .isEqualTo(scalar);
    assertThat(Files.readString(folder.resolve("kernels"))).contains("VectorKernels");
    shell.run(logged + "50000").result();
    assertThat(Files.readString(folder.resolve("kernels"))).contains("VectorKernels");
  }

  @Test
  @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void printsEstimatesWhileStandardInputIsStillOpen() throws Exception {
    Process fit =
        shell
            .builder("exec " + FILTER + " --data - --format csv")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try (PrintWriter in = new PrintWriter(fit.getOutputStream(), true, StandardCharsets.UTF_8)) {
      in.println("y\n0.1\n0.2\n0.3");
      assertThat(
              fit.inputReader(StandardCharsets.UTF_8).lines().anyMatch(line -> line.endsWith(",3")))
          .isTrue();
    }
    assertThat(fit.waitFor()).isZero();
  }

  @Test
  void opensAnAccentedNameInTheCLocale() throws Exception {
    assertThat(
            shell
                .run(
                    "f=$'caf\\xc3\\xa9.csv'; printf 'y\\n1\\n2\\n' > $f; LC_ALL=C "
                        + FILTER
                        + " --data $f")
                .result())
        .contains("loglik");
  }

  @Test
  void lostOutputIsAnErrorUnlessTheReaderHasHadEnough() throws Exception {
    assumeTrue(Files.exists(Path.of("/dev/full")), "needs /dev/full");
    Invocation full = shell.run("smclab list > /dev/full");
    assertThat(full.status()).isEqualTo(1);
    assertThat(full.err()).contains("the output is incomplete");
    assertThat(
            shell
                .run(
                    "set -o pipefail; "
                        + FILTER
                        + " --set data.length=1e9 --set filter=exact --every 1 | head -n 2")
                .result())
        .hasLineCount(2);
  }

  @Test
  void aFitThatCannotFitInMemoryIsRefused() throws Exception {
    assertThat(
            shell
                .run(
                    "SMCLAB_JAVA_OPTS=-Xmx100m "
                        + FILTER
                        + " --set data.length=5 --set particles=1e8")
                .refusal())
        .contains("the run needs about");
  }
}
