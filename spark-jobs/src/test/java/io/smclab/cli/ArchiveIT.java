package io.smclab.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.smclab.study.Version;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The packaged archive, unpacked and used as a user would. */
@Tag("archive")
@Execution(ExecutionMode.CONCURRENT)
class ArchiveIT {
  private static final String FILTER =
      "smclab fit --model linear-gaussian --method filter --set parameters.phi=0.5 --set parameters.state_var=1 --set parameters.obs_var=1";

  private static final String CACHED = "SMCLAB_CACHE=cache ";
  private static final String LOGGED = "SMCLAB_JAVA_OPTS=-Xlog:class+load:file=classes ";

  @TempDir static Path installation;
  @TempDir Path folder;
  private Shell shell;

  @BeforeAll
  static void install() throws Exception {
    Path archive = Path.of("target/smclab-" + Version.number() + ".tar.gz").toAbsolutePath();
    ProcessBuilder tar =
        new ProcessBuilder("tar", "-xzf", archive.toString(), "--strip-components=1");
    assertThat(tar.directory(installation.toFile()).start().waitFor()).isZero();
  }

  // A cache that cannot be made gets no class archives, which would take most of these tests' time.
  @BeforeEach
  void link() throws Exception {
    shell = new Shell(folder, Path.of("/dev/null/cache"));
    shell.script("tools/mvn", "exit 1");
    Files.createSymbolicLink(folder.resolve("tools/smclab"), installation.resolve("bin/smclab"));
  }

  @AfterEach
  void awaitArchives() throws Exception {
    shell.awaitArchives();
  }

  private void assertShared(String className) throws Exception {
    assertThat(Files.readAllLines(folder.resolve("classes")))
        .filteredOn(line -> line.contains(className + " "))
        .singleElement()
        .asString()
        .endsWith("source: shared objects file");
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
  void sweepsAModelFileOnARuntimeWithNoCompiler() throws Exception {
    String runtime =
        "--limit-modules=java.se,jdk.unsupported,jdk.management,jdk.security.auth,jdk.incubator.vector";
    assertThat(shell.run("\"$JAVA_HOME/bin/java\" " + runtime + " --list-modules").result())
        .contains("java.base")
        .doesNotContain("jdk.compiler");
    String run =
        "SMCLAB_JAVA_OPTS=%s smclab run '%s' --set replications=2 --set methods.if2.iterations=2"
            .formatted(runtime, installation.resolve("examples/tutorial/bias.yaml"));
    assertThat(shell.run(run).result()).contains("data_length=100", "sigma");
  }

  @Test
  @Tag("slow")
  void startsFromSharedClassesAfterTheFirstRun() throws Exception {
    shell.run(CACHED + "smclab run quickstart --quick").result();
    assertThat(shell.run(CACHED + "smclab run quikstart").refusal()).hasLineCount(1);
    shell.awaitArchives();
    assertThat(shell.run(CACHED + LOGGED + "smclab summary results/quickstart-quick").result())
        .contains("p-boem");
    assertShared("parquet.schema.MessageType");
  }

  @Test
  void aLaterFitStartsFromSharedClasses() throws Exception {
    String fit = CACHED + LOGGED + FILTER + " --format csv --set data.length=100";
    String first = shell.run(fit).result();
    shell.awaitArchives();
    assertThat(shell.run(fit).result()).isEqualTo(first);
    assertShared("io.smclab.cli.FitCommand");
    assertThat(folder.resolve("classes"))
        .content()
        .doesNotContain("CompiledModel", "equations.internal");
    Path model = installation.resolve("examples/tutorial/ricker.ssm");
    shell
        .run(
            CACHED
                + LOGGED
                + "smclab fit --method filter --set data.length=5 --model '"
                + model
                + "'")
        .result();
    assertShared("io.smclab.equations.CompiledModel");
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
