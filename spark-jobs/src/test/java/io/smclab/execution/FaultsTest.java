package io.smclab.execution;

import static org.assertj.core.api.Assertions.assertThat;

import io.smclab.store.ResultFolder;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FaultsTest extends Workbench {
  @AfterEach
  void heal() {
    FaultyFileSystem.heal();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 24})
  void aFullDiskGivesAPlainErrorAndAFolderThatResumes(int runsThatFit) throws IOException {
    List<List<Object>> expected = undisturbed(TOYS);
    FaultyFileSystem.fault =
        event -> {
          if (event.matches("write .*/_work/.*") && journalled(out) >= runsThatFit) {
            throw new IOException("No space left on device");
          }
        };
    assertThat(run(TOYS, "faulty:" + out, FaultyFileSystem.CONF).error(1))
        .contains("cannot write to", "No space left on device", "same command again");
    int kept = journalled(out);
    assertThat(smclab("summary", out).expect(0).err()).contains("partial: " + kept + " of 24 runs");
    assertThat(
            smclab(
                    "replay",
                    out,
                    ResultFolder.open(out.toString()).manifest().cells().get(0).id(),
                    1,
                    "--jars",
                    toyJar)
                .expect(0)
                .out())
        .contains("came back");

    Toy.RUNS.set(0);
    run(TOYS, out).expect(0);
    assertThat(Toy.RUNS).hasValue(24 - kept);
    assertThat(results(out)).isEqualTo(expected);
  }

  @Test
  void anUnwritableFolderGivesAPlainError() throws IOException {
    assertThat(run(TOYS, toyJar.resolve("below-a-file")).error(1)).contains("cannot write to");
    FaultyFileSystem.fault =
        event -> {
          throw new AccessDeniedException(out.toString());
        };
    assertThat(run(TOYS, "faulty:" + out, FaultyFileSystem.CONF).error(1))
        .contains("permission denied");
    assertThat(Toy.RUNS).hasValue(0);
    assertThat(run(TOYS, out).expect(0).err()).doesNotContain("waiting");
  }

  @Test
  void tasksThatFailAfterTheyHaveWrittenLeaveNoDuplicate() throws IOException {
    AtomicInteger journalFiles = new AtomicInteger();
    Set<String> tableFiles = ConcurrentHashMap.newKeySet();
    FaultyFileSystem.fault =
        event -> {
          if ((event.matches("renamed .*runs") && journalFiles.incrementAndGet() <= 3)
              || (event.matches("renamed .*/(estimates|summary)/part.*")
                  && tableFiles.add(event))) {
            throw new IllegalStateException("the executor is lost");
          }
        };
    run(TOYS, "faulty:" + out, FaultyFileSystem.CONF, "--master", "local[2,5]").expect(0);
    assertThat(Toy.RUNS).hasValueGreaterThan(24);
    assertThat(tableFiles).hasSize(2);
    List<List<Object>> expected = undisturbed(TOYS);
    assertThat(results(out)).isEqualTo(expected);

    // The failed attempts' files are in the journal, and only a later command reads them.
    run(TOYS, out, "--set", "name=again").expect(0);
    assertThat(results(out)).isEqualTo(expected);
    assertThat(files(out.resolve("estimates"))).hasSize(1);
  }

  @Test
  void aDamagedJournalFileIsNamedAndItsRunsCanBeRedone() throws IOException {
    run(TOYS, out).expect(0);
    List<List<Object>> expected = results(out);
    Path file = files(out.resolve("_journal")).get(0);
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length - 6] ^= 1;
    Files.write(file, bytes);
    assertThat(run(TOYS, out, "--set", "name=again").error(1))
        .contains(file.getFileName().toString(), "delete it");
    Files.delete(file);
    run(TOYS, out).expect(0);
    assertThat(results(out)).isEqualTo(expected);
  }

  @Test
  void manySmallJournalFilesAreMerged() throws IOException {
    run(TOYS, out).expect(0);
    List<List<Object>> expected = results(out);
    Path file = files(out.resolve("_journal")).get(0);
    for (int copy = 0; copy < 60; copy++) {
      Files.copy(file, file.resolveSibling(copy + ".runs"));
    }
    run(TOYS, out, "--set", "name=again").expect(0);
    assertThat(files(out.resolve("_journal"))).hasSize(1);
    assertThat(results(out)).isEqualTo(expected);
  }
}
