package io.smclab.execution;

import io.smclab.method.Catalog;
import io.smclab.method.Task;
import io.smclab.store.CellEntry;
import io.smclab.store.Inventory;
import io.smclab.store.ResultFolder;
import io.smclab.store.RunResult;
import io.smclab.store.Segment;
import io.smclab.store.StoredEstimate;
import io.smclab.store.TableName;
import io.smclab.study.BadInputException;
import io.smclab.study.Cell;
import io.smclab.study.Plan;
import io.smclab.study.StudyFile;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * One stored run done again in this thread, with no time limit.
 *
 * @param stored what the folder has, unless the run has not finished
 * @param failure what the run threw this time
 */
public record Replay(Optional<RunResult> stored, RunResult repeated, Optional<Throwable> failure) {
  /** Plans the folder's study again, and runs one replication of one of its cells. */
  public static Replay of(ResultFolder folder, CellEntry entry, int replication, Catalog catalog) {
    Plan plan = StudyFile.parse(folder.study(), folder.location() + "/study.yaml").plan(catalog);
    List<Task> tasks = plan.cell(entry.id()).map(cell -> cell.task(catalog)).stream().toList();
    new Continuation(folder, Manifests.of(plan, tasks), new Inventory(List.of())).checkOrigin();
    Cell cell =
        plan.cell(entry.id())
            .orElseThrow(
                () ->
                    new BadInputException(
                        "the folder's study no longer gives cell "
                            + entry.id()
                            + "; has it, or its data, been changed?"));
    Attempt attempt = new Attempt();
    RunResult repeated = attempt.perform(new Workload(plan), cell, tasks.get(0), replication);
    Optional<RunResult> stored =
        folder.isComplete()
            ? published(folder, entry, replication)
            : journalled(folder, entry, replication);
    return new Replay(stored, repeated, attempt.failure());
  }

  private static Optional<RunResult> published(
      ResultFolder folder, CellEntry cell, int replication) {
    List<StoredEstimate> estimates =
        folder.rows(TableName.ESTIMATES, cell.id(), replication).stream()
            .map(
                row ->
                    new StoredEstimate(
                        row.integer("step"),
                        row.text("quantity"),
                        row.text("estimator"),
                        row.number("value"),
                        row.number("std_error"),
                        row.number("reference"),
                        row.number("cpu_seconds")))
            .toList();
    return folder.rows(TableName.RUNS, cell.id(), replication).stream()
        .findFirst()
        .map(
            row ->
                new RunResult(
                    row.text("status").equals("ok") ? RunResult.OK : RunResult.FAILED,
                    row.number("cpu_seconds"),
                    row.text("kernels"),
                    Objects.requireNonNullElse(row.text("error"), ""),
                    List.of(),
                    estimates));
  }

  private static Optional<RunResult> journalled(
      ResultFolder folder, CellEntry cell, int replication) {
    Predicate<Segment.Span> holds =
        span ->
            span.key().equals(cell.key())
                && span.first() <= replication
                && replication < span.first() + span.count();
    return folder.journal().segments().stream()
        .filter(segment -> segment.spans().stream().anyMatch(holds))
        .flatMap(segment -> folder.journal().read(segment.name()).stream())
        .filter(entry -> entry.key().equals(cell.key()) && entry.replication() == replication)
        .map(entry -> RunResult.decode(entry.encoded()))
        .reduce(RunResult::or);
  }

  /** The first way in which the run differs from the stored one, bit for bit and timings aside. */
  public Optional<String> difference() {
    RunResult before = stored.orElseThrow();
    if (before.succeeded() != repeated.succeeded()) {
      return Optional.of(
          before.succeeded()
              ? "the stored run succeeded, and this one failed"
              : "this run succeeded, and the stored one failed: " + before.error());
    }
    int count = Math.min(before.estimates().size(), repeated.estimates().size());
    for (int i = 0; i < count; i++) {
      String was = identity(before.estimates().get(i));
      String is = identity(repeated.estimates().get(i));
      if (!was.equals(is)) {
        return Optional.of("the folder has " + was + ", and this run gave " + is);
      }
    }
    return before.estimates().size() == repeated.estimates().size()
        ? Optional.empty()
        : Optional.of(
            "the folder has "
                + before.estimates().size()
                + " estimates, and this run gave "
                + repeated.estimates().size());
  }

  // A double's text tells it from every other.
  private static String identity(StoredEstimate e) {
    String error = Double.isNaN(e.stdError()) ? "" : " +/- " + e.stdError();
    return e.quantity()
        + " ("
        + e.estimator()
        + ") = "
        + e.value()
        + error
        + " at step "
        + e.step();
  }
}
