package io.smclab.execution;

import static org.assertj.core.api.Assertions.assertThat;

import io.smclab.method.Catalog;
import io.smclab.store.ResultFolder;
import io.smclab.study.Plan;
import io.smclab.study.StudyFile;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A folder that one release made, under the defaults and the code of a later one. */
class ReleasesTest extends Workbench {
  private static final String KINDS =
      "replications: 3\nmethods: [{method: evolving, sweep: {kind: [sound, flawed]}}]\n";
  private static final String DIGITS =
      "select distinct floor(value)::int from estimates where quantity = 'x' order by 1";

  @BeforeEach
  void useTheEvolvingMethod() throws IOException {
    try (InputStream in = Evolving.class.getResourceAsStream("Evolving.class")) {
      toyJar = jar("evolving.jar", Evolving.class.getName(), in.readAllBytes());
    }
    Evolving.reset();
  }

  @Test
  void aFolderThatTheFirstReleaseMadeExtendsWithItsNumbersUnchanged() throws IOException {
    String study = copyFixture("folder-v1-filters");
    // The exact maximiser may be found better by now, so boem's reference is no stored number.
    String stored =
        """
        select cell, replication, step, quantity, estimator, value, std_error,
          if(label = 'boem-measured', null, reference)
        from estimates join cells using (cell)
        where replication <= 3 and quantity <> 'ess' order by all""";
    String untouched =
        """
        select cpu_seconds from runs join cells using (cell)
        where replication <= 3 and label in ('filter', 'boem') order by all""";
    List<List<Object>> numbers = query(out, stored);
    List<Object> timings = column(out, untouched);

    run(study, out, "--set", "replications=4").expect(0);
    assertThat(value(out, "select count(*) from runs where status = 'ok'")).isEqualTo(16L);
    assertThat(query(out, stored)).hasSize(96).isEqualTo(numbers);
    assertThat(column(out, untouched)).as("these were not run again").isEqualTo(timings);
    assertThat(ResultFolder.open(out.toString()).manifest().formatVersion()).isEqualTo(2);
    for (String label : List.of("filter", "filter-measured", "boem", "boem-measured")) {
      assertThat(smclab("replay", out, label, 2).expect(0).out()).contains("bit for bit");
    }
  }

  @Test
  @Tag("slow")
  void aFolderOfFormatOneIsReadWithoutBeingTouched() throws IOException {
    copyFixture("folder-v1-mle");
    Map<Path, String> before = contents(out);
    assertThat(smclab("summary", out).expect(0).out()).contains("exact-mle", "0.8127 ± 0.0034");
    assertThat(smclab("sql", out, "select count(*) + 700 from runs").expect(0).out())
        .contains("704");
    smclab("replay", out, "filter", 1).expect(0);
    assertThat(contents(out)).isEqualTo(before);
    smclab("report", out).expect(0);
    assertThat(contents(out)).containsAllEntriesOf(before).hasSize(before.size() + 1);
  }

  @Test
  @Tag("slow")
  void theFirstReleasesMaximisersAreRecomputedAndItsFiltersStay() throws IOException {
    String study = copyFixture("folder-v1-mle");
    String filters = "from estimates join cells using (cell) where label = 'filter'";
    String stored = "select replication, quantity, value, cpu_seconds " + filters + " order by all";
    List<List<Object>> before = query(out, stored);
    assertThat(run(study, out).error(2))
        .contains("1 cell(s)", "exact-mle: made with method exact-mle at revision 1");
    assertThat(run(study, out, "--recompute").expect(0).err()).contains("has 2 of the 4 runs");
    assertThat(query(out, stored)).hasSize(4).isEqualTo(before);
  }

  @Test
  void aFolderOfFormatTwoKeepsItsDefaultsAndItsRevisions() throws IOException {
    String study = copyFixture("folder-v2"); // of release 2, with the flawed kind at revision 2
    Evolving.release = 3;
    assertThat(run(study, out).error(2)).contains("method evolving at revision 2, now 1");
    Evolving.flawedRevision = 2;
    assertThat(run(study, out, "--set", "replications=4").expect(0).err())
        .containsIgnoringWhitespaces("width: 2 for method evolving", "choose a new --out");
    assertThat(Toy.RUNS).hasValue(2);
    assertThat(column(out, DIGITS)).containsExactly(291, 292);
    assertThat(query(out, "select distinct width from cells")).containsExactly(List.of(2L));
  }

  @Test
  void onlyTheCellsWhoseCodeHasChangedAreRefusedAndRecomputed() throws IOException {
    run(KINDS, out).expect(0);
    Map<Path, String> before = contents(out);
    Evolving.flawedRevision = 2;
    assertThat(run(KINDS, out, "--same-code", "--prune").error(2))
        .contains("(kind=flawed): made with method evolving at revision 1, now 2", "--recompute")
        .doesNotContain("sound");
    assertThat(contents(out)).isEqualTo(before);
    Object flawed = value(out, "select cell from cells where kind = 'flawed'");
    assertThat(smclab("replay", out, flawed, 1, "--jars", toyJar).error(1))
        .contains("was made with method evolving at revision 1, now 2", "differs");

    Toy.RUNS.set(0);
    run(KINDS, out, "--recompute").expect(0);
    assertThat(Toy.RUNS).hasValue(3);
    assertThat(column(out, DIGITS)).containsExactly(151, 152);
  }

  @Test
  @Tag("slow")
  void aRecomputationThatIsStoppedResumesAndNeverShowsTheOldRuns() throws IOException {
    run(KINDS, out).expect(0);
    List<Path> oldRuns = files(out.resolve("_journal"));
    Evolving.flawedRevision = 2;
    run(KINDS, out, "--recompute").expect(0);
    List<List<Object>> whole = results(out);
    for (Path file : files(out.resolve("_journal"))) {
      if (!oldRuns.contains(file)) {
        Files.delete(file);
      }
    }
    edit(out.resolve("manifest.json"), "\"complete\" : true", "\"complete\" : false");

    Answer partial = smclab("summary", out, "--format", "csv").expect(0);
    assertThat(partial.err()).contains("3 of 6 runs");
    assertThat(partial.out()).doesNotContain("flawed,1,x");
    run(KINDS, out).expect(0);
    assertThat(results(out)).isEqualTo(whole).isEqualTo(undisturbed(KINDS));
  }

  @Test
  @Tag("slow")
  void aStudyKeepsTheDefaultsOfItsFolderAndANewFolderHasTodays() throws IOException {
    run(KINDS, out).expect(0);
    edit(out.resolve("manifest.json"), "\"complete\" : true", "\"complete\" : false");
    Evolving.release = 2;
    // This cell is another's twin under today's defaults, and under the folder's it is not.
    String larger = KINDS.replace("}}]", "}}, {method: evolving, label: wide, width: 2}]");
    assertThat(run(larger, out, "--dry-run").expect(0).out()).contains("3 runs to do");
    Answer answer = run(larger, out, "--set", "replications=4").expect(0);
    assertThat(answer.err().replaceAll("\\s+", " "))
        .contains("width: 1 for method evolving (now 2)", "depth: 5", "(now left open)");
    assertThat(column(out, DIGITS)).containsExactly(151, 251);
    assertThat(column(out, "select n from summary where quantity = 'extra' order by n"))
        .containsExactly(1L, 1L, 4L);
    assertThat(smclab("summary", out).expect(0).err()).contains("only some runs report");
    Object sound = value(out, "select cell from cells where kind = 'sound' and width = 1");
    assertThat(smclab("replay", out, sound, 1, "--jars", toyJar).expect(0).out())
        .contains("All 1 stored estimates came back");

    Path fresh = home.resolve("fresh");
    assertThat(run(KINDS, fresh).expect(0).err()).doesNotContain("defaults");
    assertThat(column(fresh, DIGITS)).containsExactly(291);
  }

  @Test
  void aProgramThatPlansWithTodaysDefaultsStillContinuesAnOldFolder() throws IOException {
    String study = copyFixture("folder-v2");
    Evolving.release = 3;
    Evolving.flawedRevision = 2;
    Progress silent =
        new Progress() {
          @Override
          public void update(State state) {}

          @Override
          public void note(String message) {}
        };
    try (URLClassLoader loader =
            new URLClassLoader(new URL[] {toyJar.toUri().toURL()}, getClass().getClassLoader());
        Cluster cluster = new Cluster("local[1]", List.of())) {
      Catalog catalog = Catalog.load(loader);
      Plan plan = StudyFile.parse(study, "study").set("replications=5").plan(catalog);
      assertThat(new Sweep(plan, catalog, cluster, Set.of(), silent).missing(out.toString()))
          .containsExactly(2, 2);
    }
  }

  @Test
  @Tag("slow")
  void runsAreMeasuredAnewWhenTheCodeOrTheDefaultsOfTheirExactReferenceChange() throws IOException {
    String study = "replications: 2\nreference: exact\nmethods: [{method: evolving}]";
    String references = "select distinct floor(reference)::int from estimates where quantity = 'x'";
    String values = "select value from estimates where quantity = 'x' order by replication";
    run(study, out).expect(0);
    List<Object> before = column(out, values);

    Evolving.exactRevision = 2;
    assertThat(run(study, out).expect(0).err()).contains("code of the exact reference has changed");
    assertThat(column(out, references)).containsExactly(152);
    Evolving.release = 2;
    run(study, out).expect(0);
    assertThat(column(out, references)).containsExactly(292);
    assertThat(column(out, values)).isEqualTo(before);
  }
}
