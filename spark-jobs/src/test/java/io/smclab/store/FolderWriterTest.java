package io.smclab.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.parquet.io.SeekableInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FolderWriterTest {
  private static final Duration BRIEFLY = Duration.ofMillis(1);

  @TempDir Path home;

  /** A folder whose process dies at a given change, half-way through it if it is a write. */
  private static final class Mortal implements Storage {
    private static final long serialVersionUID = 1L;
    private final Storage files;
    private int changesLeft;

    Mortal(Storage files, int changes) {
      this.files = files;
      changesLeft = changes;
    }

    private synchronized void change() throws IOException {
      if (--changesLeft < 0) {
        throw new IOException("dead");
      }
    }

    @Override
    public void write(String name, Content content) throws IOException {
      change();
      files.write(name, out -> out.write('{'));
      change();
      files.write(name, content);
    }

    @Override
    public void move(String from, String to) throws IOException {
      change();
      files.move(from, to);
    }

    @Override
    public void delete(String name) throws IOException {
      change();
      files.delete(name);
    }

    @Override
    public String location() {
      return files.location();
    }

    @Override
    public List<Item> list(String folder) throws IOException {
      return files.list(folder);
    }

    @Override
    public boolean exists(String name) throws IOException {
      return files.exists(name);
    }

    @Override
    public SeekableInputStream open(String name) throws IOException {
      return files.open(name);
    }
  }

  /** Publishes tables and a manifest that all bear a name. */
  private static void publish(Storage storage, String name) {
    Manifest manifest =
        new Manifest(
            1, "test", 1, name, 1, false, new TreeMap<>(), new TreeMap<>(), List.of(), List.of());
    try (FolderWriter writer = FolderWriter.claim(storage, BRIEFLY, note -> {})) {
      writer.begin(manifest, name);
      Staging staging = writer.stage();
      for (TableName table : TableName.values()) {
        staging.write(
            table, 0, List.of(Field.text("name")), rows -> rows.accept(new Object[] {name}));
      }
      writer.publish(staging, manifest);
    }
  }

  private static List<String> namesInTables(Storage storage) {
    ResultFolder folder = new ResultFolder(storage, null);
    return Arrays.stream(TableName.values())
        .flatMap(table -> folder.rows(table).stream())
        .map(row -> row.text("name"))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Tag("slow")
  void aDeathAtAnyStepLeavesWholeTablesOfOneVersionAndAFolderThatResumes(boolean hasEarlierResults)
      throws IOException {
    boolean survived = false;
    int changes = 0;
    for (; !survived; changes++) {
      Storage storage = new LocalStorage(home.resolve("after-" + changes));
      if (hasEarlierResults) {
        publish(storage, "old");
      }
      try {
        publish(new Mortal(storage, changes), "new");
        survived = true;
      } catch (StoreException e) {
        assertThat(e).hasMessageContaining("dead");
      }
      Optional<ResultFolder> left = ResultFolder.find(storage);
      assertThat(left.isPresent() || !hasEarlierResults).isTrue();
      List<String> names = namesInTables(storage);
      assertThat(Set.copyOf(names)).hasSizeLessThan(2);
      left.filter(ResultFolder::isComplete)
          .ifPresent(
              folder ->
                  assertThat(names)
                      .hasSize(4)
                      .containsOnly(folder.study())
                      .containsOnly(folder.manifest().name()));

      storage.delete(Claim.FOLDER); // its process lives on here
      publish(storage, "new");
      assertThat(namesInTables(storage)).hasSize(4).containsOnly("new");
    }
    assertThat(changes).isGreaterThan(25);
  }

  @Test
  void aSilentClaimFromAnotherMachineIsTakenOverAndItsWriterIsStopped() throws IOException {
    Storage storage = new LocalStorage(home);
    storage.write(Claim.FOLDER + "/elsewhere_12_abc", out -> out.write('1'));
    List<String> notes = new ArrayList<>();
    try (FolderWriter writer = FolderWriter.claim(storage, BRIEFLY, notes::add)) {
      assertThat(notes).singleElement().asString().contains("waiting");
      assertThat(storage.list(Claim.FOLDER)).hasSize(1);

      storage.delete(Claim.FOLDER); // as a successor would, had this writer fallen silent
      assertThatThrownBy(writer::sweep).hasMessageContaining("lost its claim");
      assertThatThrownBy(writer.token()::journal)
          .hasMessageContaining("cannot see this run's claim");
    }
  }

  @Property(tries = 100, seed = "1")
  void aRunKeepsEveryBitAndLetter(@ForAll long step, @ForAll long bits, @ForAll String text) {
    String whole = new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8);
    double value = Double.longBitsToDouble(bits);
    RunResult run =
        new RunResult(
            RunResult.OK,
            0.5,
            "k",
            whole,
            List.of(whole, ""),
            List.of(new StoredEstimate(step, whole, "plain", value, Double.NaN, -0.0, 2)));
    assertThat(RunResult.decode(run.encode())).isEqualTo(run);
  }
}
