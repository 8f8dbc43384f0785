package io.smclab.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher in a checkout, with stand-ins for Maven and Java that say how they were called. */
class LauncherTest {
  private static final String START = "export JAVA_HOME=$PWD/jdk; cd elsewhere; ";

  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void checkOut() throws Exception {
    shell = new Shell(folder);
    shell.script(
        "jdk/bin/java",
        "[ \"$1\" != -version ] || { echo \"openjdk version \\\"${VERSION:-17}.0.1\\\"\" >&2; exit; }\npwd; printf '%s\\n' \"$@\"; exit \"${STATUS:-0}\"");
    shell.script(
        "tools/mvn",
        "cd spark-jobs/target; touch smclab.jar spark.jar; echo \"$PWD/spark.jar\" > spark.classpath");
    shell
        .run(
            "mkdir -p elsewhere 'my clone'/{engine/src/{main,test},datasets,spark-jobs/target} && cd 'my clone' && touch pom.xml spark-jobs/pom.xml engine/src/main/A.java"
                + " && ln -s '../my clone/smclab' ../tools/first && ln -s first ../tools/smclab")
        .result();
    Files.copy(
        Path.of("../smclab"),
        folder.resolve("my clone/smclab"),
        StandardCopyOption.COPY_ATTRIBUTES);
  }

  @Test
  void worksFromAnotherFolderThroughLinks() throws Exception {
    Invocation start =
        shell.run(START + "STATUS=3 smclab run 'a b.yaml' --set 'methods.*.x=[1, 2]'");
    Path real = folder.toRealPath();
    assertThat(start.status()).as(start.err()).isEqualTo(3);
    assertThat(start.out().lines())
        .contains("-Dsmclab.studies=" + real.resolve("my clone/studies"))
        .endsWith("io.smclab.cli.Main", "run", "a b.yaml", "--set", "methods.*.x=[1, 2]");
    assertThat(Path.of(start.out().lines().findFirst().orElseThrow()).toRealPath())
        .isEqualTo(real.resolve("elsewhere"));
  }

  @Test
  void buildsOnlyWhenASourceHasChanged() throws Exception {
    assertThat(shell.run(START + "smclab list").err()).contains("building");
    assertThat(
            shell
                .run("touch 'my clone'/engine/src/{main/A,test/B}.java; " + START + "smclab list")
                .err())
        .isEmpty();
    assertThat(
            shell.run("echo x > 'my clone/engine/src/main/A.java'; " + START + "smclab list").err())
        .contains("building");
  }

  @Test
  void aFailedBuildIsShownAndNothingOldIsRun() throws Exception {
    shell.run(START + "smclab list").result();
    shell.script("tools/mvn", "echo 'A.java:1: error'; exit 1");
    Invocation start =
        shell.run("echo x > 'my clone/engine/src/main/A.java'; " + START + "smclab list");
    assertThat(start.status()).isEqualTo(1);
    assertThat(start.err()).contains("A.java:1: error", "the build failed");
    assertThat(start.out()).isEmpty();
  }

  @Test
  void sparksJarsAreLeftOutUnlessNeeded() throws Exception {
    assertThat(shell.run(START + "smclab fit --data y.csv").result()).doesNotContain("spark.jar");
    assertThat(shell.run(START + "smclab fit --data y.parquet").result()).contains("spark.jar");
    assertThat(shell.run(START + "smclab summary results").result()).contains("spark.jar");
  }

  @Test
  void aJavaThatIsMissingOrOldIsNamed() throws Exception {
    assertThat(shell.run(START + "VERSION=11 smclab list").err()).contains("is older than Java 17");
    assertThat(shell.run("JAVA_HOME=$PWD/absent smclab list").err()).contains("install a JDK");
  }
}
