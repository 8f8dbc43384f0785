package io.smclab.summary;

import io.smclab.store.CellEntry;
import io.smclab.store.FolderWriter;
import io.smclab.store.Inventory;
import io.smclab.store.Manifest;
import io.smclab.store.ResultFolder;
import io.smclab.store.Row;
import io.smclab.store.RunResult;
import io.smclab.store.SegmentDraft;
import io.smclab.store.Staging;
import io.smclab.store.StoredEstimate;
import io.smclab.store.TableName;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/** Result folders made from runs that a test writes out. */
final class Journals {
  private Journals() {}

  static CellEntry cell(String id, int replications, String reference, String baseline) {
    return new CellEntry(
        id,
        id,
        id,
        null,
        "method",
        new TreeMap<>(),
        replications,
        id + "-key",
        List.of(1L),
        reference == null ? "truth" : "cell",
        null,
        reference,
        baseline);
  }

  static Manifest manifest(List<CellEntry> cells) {
    return new Manifest(
        1, "test", 1, "test", 1, false, new TreeMap<>(), new TreeMap<>(), List.of(), cells);
  }

  static RunResult run(StoredEstimate... estimates) {
    return new RunResult(RunResult.OK, 1, "none", "", List.of(), List.of(estimates));
  }

  /** The rows of the summary, by cell, quantity and estimator. */
  static List<Row> summary(Path folder, List<CellEntry> cells, SegmentDraft runs) {
    return tables(
            folder,
            cells,
            List.of(runs),
            (writer, staging) -> tabulation(cells, writer, Long.MAX_VALUE).writeHere(staging))
        .rows(TableName.SUMMARY);
  }

  static Tabulation tabulation(List<CellEntry> cells, FolderWriter writer, long rowsPerFile) {
    return new Tabulation(
        manifest(cells), writer.journal(), new Inventory(writer.journal().segments()), rowsPerFile);
  }

  static ResultFolder tables(
      Path folder,
      List<CellEntry> cells,
      List<SegmentDraft> runs,
      BiConsumer<FolderWriter, Staging> tabulate) {
    try (FolderWriter writer = FolderWriter.claim(folder.toString(), note -> {})) {
      runs.forEach(writer.journal()::append);
      Staging staging = writer.stage();
      tabulate.accept(writer, staging);
      return writer.publish(staging, manifest(cells));
    }
  }
}
