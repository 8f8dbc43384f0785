package io.smclab.execution;

import io.smclab.method.Task;
import io.smclab.numerics.Kernels;
import io.smclab.store.CellEntry;
import io.smclab.store.Manifest;
import io.smclab.study.BadInputException;
import io.smclab.study.Cell;
import io.smclab.study.CellReference;
import io.smclab.study.Column;
import io.smclab.study.Plan;
import io.smclab.study.Version;
import io.smclab.summary.Schemas;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.ZipFile;

/** Describes a plan in the store's terms. */
final class Manifests {
  private Manifests() {}

  static Manifest of(Plan plan, List<Task> tasks) {
    SortedMap<String, String> inputs = new TreeMap<>();
    plan.inputs().forEach(input -> inputs.put(input.checksum(), input.source()));
    return new Manifest(
        Manifest.FORMAT_VERSION,
        Version.number(),
        Kernels.NUMERICS_VERSION,
        plan.name(),
        plan.seed(),
        false,
        inputs,
        extensions(tasks),
        plan.columns().stream()
            .map(
                column ->
                    new Column(Schemas.columnName(column.name()), column.type(), column.swept()))
            .toList(),
        plan.cells().stream().map(cell -> entry(cell, plan.replications())).toList());
  }

  private static CellEntry entry(Cell cell, int replications) {
    SortedMap<String, Object> settings = new TreeMap<>();
    cell.columns().forEach((name, value) -> settings.put(Schemas.columnName(name), value));
    CellReference reference = cell.reference();
    return new CellEntry(
        cell.id(),
        cell.label(),
        cell.title(),
        cell.model().orElse(null),
        cell.method(),
        settings,
        replications,
        key(cell),
        cell.steps(),
        kind(reference),
        reference instanceof CellReference.Values given ? given.values() : null,
        reference instanceof CellReference.OtherCell other ? other.cell() : null,
        cell.baseline().orElse(null));
  }

  private static String kind(CellReference reference) {
    if (reference instanceof CellReference.Values) {
      return "values";
    }
    return reference instanceof CellReference.OtherCell ? "cell" : foundInRun(reference);
  }

  /**
   * The reference that is stored with a run. The other kinds are added when the tables are made.
   */
  private static String foundInRun(CellReference reference) {
    if (reference instanceof CellReference.Truth) {
      return "truth";
    }
    return reference instanceof CellReference.Exact ? "exact" : "none";
  }

  /** Runs are interchangeable only if they recorded the same steps with the same references. */
  static String key(Cell cell) {
    String steps = sha256(cell.steps().toString().getBytes(StandardCharsets.UTF_8));
    return cell.id() + "-" + steps.substring(0, 16) + "-" + foundInRun(cell.reference());
  }

  private static SortedMap<String, String> extensions(List<Task> tasks) {
    Map<String, Class<?>> types = new HashMap<>();
    for (Task task : tasks) {
      types.put("method " + task.method().name(), task.method().getClass());
      if (task.hasModel()) {
        types.put("model " + task.model().name(), task.model().getClass());
      }
    }
    Optional<Path> engine = Cluster.codeSource(Task.class);
    SortedMap<String, String> checksums = new TreeMap<>();
    types.forEach(
        (name, type) ->
            Cluster.codeSource(type)
                .filter(jar -> !Optional.of(jar).equals(engine))
                .ifPresent(jar -> checksums.put(name, sha256(jar))));
    return checksums;
  }

  // Of the names and contents of the entries, so that a rebuild of the same code is no change.
  private static String sha256(Path jar) {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return sha256(
          zip.stream()
              .filter(entry -> !entry.isDirectory() && !entry.getName().startsWith("META-INF/"))
              .map(entry -> entry.getName() + " " + entry.getCrc())
              .sorted()
              .collect(Collectors.joining("\n"))
              .getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new BadInputException("cannot read " + jar + ": " + e.getMessage(), e);
    }
  }

  private static String sha256(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
