package io.smclab.execution;

import io.smclab.store.FolderWriter;
import io.smclab.store.Inventory;
import io.smclab.store.Manifest;
import io.smclab.store.ResultFolder;
import io.smclab.store.Staging;
import io.smclab.store.StoreException;
import io.smclab.summary.Tabulation;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;

/** A folder's tables as they stand: its own if it is complete, or else made from its journal. */
public final class Snapshot implements AutoCloseable {
  private static final long BYTES_WITHOUT_SPARK = 8 << 20;

  private static final int ATTEMPTS = 3;

  private final ResultFolder tables;
  private final String caveat;

  private Snapshot(ResultFolder tables, String caveat) {
    this.tables = tables;
    this.caveat = caveat;
  }

  /**
   * Leaves the folder untouched, so it may have a writer. Only a large journal starts the cluster.
   */
  public static Snapshot of(ResultFolder folder, Cluster cluster) {
    if (folder.isComplete()) {
      return new Snapshot(folder, null);
    }
    for (int attempt = 1; ; attempt++) {
      try {
        return ofJournal(folder, cluster);
      } catch (StoreException e) { // a living writer may have merged a file that had been listed
        if (attempt == ATTEMPTS) {
          throw e;
        }
      }
    }
  }

  private static Snapshot ofJournal(ResultFolder folder, Cluster cluster) {
    Manifest manifest = folder.manifest();
    Inventory inventory = new Inventory(folder.journal().segments());
    Tabulation tabulation = new Tabulation(manifest, folder.journal(), inventory);
    String caveat =
        String.format(
            Locale.ROOT,
            "the folder is partial: %,d of %,d runs have finished; run its study again to complete it",
            manifest.cells().stream().mapToLong(inventory::finished).sum(),
            manifest.runCount());
    String scratch =
        Path.of(System.getProperty("java.io.tmpdir"), "smclab-" + UUID.randomUUID()).toString();
    try (FolderWriter writer = FolderWriter.claim(scratch, note -> {})) {
      writer.begin(manifest, folder.study());
      Staging staging = writer.stage();
      Tabulation.writeCells(manifest, staging);
      if (tabulation.journalBytes() <= BYTES_WITHOUT_SPARK) {
        tabulation.writeHere(staging);
      } else {
        tabulation.write(cluster.context(), staging);
      }
      return new Snapshot(writer.publish(staging, manifest), caveat);
    } catch (Exception e) { // Scala throws checked exceptions undeclared
      ResultFolder.find(scratch).ifPresent(ResultFolder::delete);
      throw cluster.failure("the partial folder could not be summarised", e);
    }
  }

  public ResultFolder tables() {
    return tables;
  }

  /** Says that the folder is partial, if it is. */
  public Optional<String> caveat() {
    return Optional.ofNullable(caveat);
  }

  @Override
  public void close() {
    if (caveat != null) {
      tables.delete();
    }
  }
}
