package io.smclab.execution;

import static org.assertj.core.api.Assertions.assertThat;

import io.smclab.method.Method;
import io.smclab.store.FolderWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class ResumeTest extends Workbench {
  @Test
  void aLargerStudyComputesOnlyWhatIsNewAndEqualsAFreshOne() throws IOException {
    String larger =
        TOYS.replace("12", "20").replace("[1, 2]", "[3, 2, 1]")
            + "  - {method: toy, label: other, centre: 4}\n";
    run(TOYS, out).expect(0);
    assertThat(run(larger, out, "--dry-run").expect(0).out()).contains("56 runs to do");
    Toy.RUNS.set(0);
    assertThat(run(larger, out).expect(0).err()).contains("has 24 of the 80 runs");
    assertThat(Toy.RUNS).hasValue(56);
    assertThat(results(out)).isEqualTo(undisturbed(larger));

    Map<Path, String> before = contents(out);
    assertThat(run(larger, out).expect(0).err()).contains("already has every run");
    assertThat(contents(out)).isEqualTo(before);
  }

  @Test
  void aNewLabelOrReferenceNeedsNoNewRun() throws IOException {
    String changed =
        TOYS.replace("{x: 0}", "{x: 1}").replace("sweep:", "label: renamed\n    sweep:");
    run(TOYS, out).expect(0);
    run(changed, out).expect(0);
    assertThat(Toy.RUNS).hasValue(24);
    assertThat(results(out)).isEqualTo(undisturbed(changed));
  }

  @Test
  void aStudyThatWouldMixOrLoseResultsIsRefusedAndChangesNothing() throws IOException {
    run(TOYS, out).expect(0);
    Map<Path, String> before = contents(out);
    assertThat(run(TOYS, out, "--set", "seed=2").error(2)).contains("seed 1", "seed 2");
    assertThat(run(TOYS, out, "--set", "replications=5").error(2))
        .contains("has 12 replications", "--prune");
    assertThat(run(TOYS, out, "--set", "methods.toy.centre=1").error(2))
        .contains("centre was 0.0, is 1.0");
    assertThat(run(TOYS, out, "--set", "record=[2]").error(2)).contains("has step 1");
    assertThat(contents(out)).isEqualTo(before);

    edit(out.resolve("manifest.json"), "\"format_version\" : 2", "\"format_version\" : 3");
    assertThat(run(TOYS, out).error(2)).contains("format version 3");
  }

  @Test
  void prunedRunsLeaveTheTablesButComeBackFromTheJournal() throws IOException {
    run(TOYS, out).expect(0);
    List<List<Object>> whole = results(out);
    run(TOYS, out, "--set", "replications=5", "--prune").expect(0);
    assertThat(value(out, "select count(*) from runs")).isEqualTo(10L);
    run(TOYS, out).expect(0);
    assertThat(results(out)).isEqualTo(whole);
    assertThat(Toy.RUNS).hasValue(24);
  }

  @Test
  void anotherInputFileIsRefusedByName() throws IOException {
    String study =
        """
        model: linear-gaussian
        parameters: {phi: 0.8, state_var: 0.6, obs_var: 1}
        data: {file: y.csv}
        methods: [{method: filter, particles: 10}]
        """;
    Files.writeString(home.resolve("y.csv"), "y\n0.1\n0.5\n-0.3\n");
    run(study, out).expect(0);
    Files.writeString(home.resolve("y.csv"), "y\n0.1\n0.5\n-0.4\n");
    assertThat(run(study, out).error(2)).contains("another input", "y.csv", "checksum");
    assertThat(smclab("replay", out, "filter", 1).error(2)).contains("another input");
  }

  @Test
  void aChangedJarIsRefusedEvenAfterItsMethodWasPruned() throws IOException {
    String study = "methods: [{method: constant}]";
    run(study, out, "--jars", constantJar(1)).expect(0);
    run(TOYS, out, "--prune").expect(0);
    String changed = constantJar(2);
    assertThat(run(study, out, "--jars", changed, "--prune").error(2))
        .contains("another version of the jar of method constant");
    run(study, out, "--jars", changed, "--prune", "--same-code").expect(0);
    assertThat(column(out, "select value from estimates")).containsExactly(1.0);
  }

  @Test
  @Tag("slow")
  void theCellsOfAChangedJarAreRecomputedAndNoOthers() throws IOException {
    String study = "methods: [{method: constant}, {method: toy}]";
    String values = "select value from estimates join cells using (cell) where label = 'constant'";
    run(study, out, "--jars", constantJar(1)).expect(0);
    String changed = constantJar(2);
    assertThat(run(study, out, "--jars", changed).error(2))
        .contains("constant: made with another version of the jar", "--recompute", "--same-code");
    run(study, out, "--jars", changed, "--recompute").expect(0);
    assertThat(column(out, values)).containsExactly(2.0);
    assertThat(run(study, out, "--jars", changed).expect(0).err()).contains("has every run");
    run(study, out, "--jars", constantJar(3), "--recompute").expect(0);
    assertThat(column(out, values)).containsExactly(3.0);
    assertThat(Toy.RUNS).hasValue(1);
  }

  private String constantJar(int value) throws IOException {
    Path source =
        Files.writeString(
            home.resolve("Constant.java"),
            """
            import io.smclab.method.*;
            public class Constant implements Method {
              public String name() { return "constant"; }
              public String description() { return "A number."; }
              public Kind kind() { return Kind.STANDALONE; }
              public java.util.List<io.smclab.settings.Setting<?>> settings() { return java.util.List.of(); }
              public void run(Run run) { run.record(1, "x", "plain", VALUE); }
            }
            """
                .replace("VALUE", "" + value));
    String engine = Method.class.getProtectionDomain().getCodeSource().getLocation().getPath();
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", engine, source.toString()))
        .isZero();
    return jar(
            "constant-" + value + ".jar",
            "Constant",
            Files.readAllBytes(home.resolve("Constant.class")))
        .toString();
  }

  @Test
  void aFolderOfOtherFilesOrWithALivingWriterIsRefused() throws IOException {
    assertThat(run(TOYS, home).error(2)).contains("not a result folder, and not empty");
    try (FolderWriter first = FolderWriter.claim(out.toString(), note -> {})) {
      assertThat(run(TOYS, out).error(2)).contains("is writing to " + out);
      assertThat(first.contents()).isEmpty();
    }
    run(TOYS, out).expect(0);
  }

  @Test
  void aFolderOfFormatVersionOneIsReadAndExtended() throws IOException {
    copyFixture("folder-v1");
    assertThat(smclab("summary", out, "--format", "csv").expect(0).out().lines()).hasSize(3);
    String stored =
        "select cell, replication, step, value from estimates where replication <= 12 order by all";
    List<List<Object>> before = query(out, stored);
    run(TOYS, out, "--set", "replications=13").expect(0);
    assertThat(Toy.RUNS).hasValue(2);
    assertThat(query(out, stored)).hasSize(48).isEqualTo(before);
  }
}
