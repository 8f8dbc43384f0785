package io.smclab.execution;

import io.smclab.method.Task;
import io.smclab.store.Journal;
import io.smclab.store.RunResult;
import io.smclab.store.SegmentDraft;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/**
 * Does a batch in a thread of its own, while the calling thread watches the clock. So a run's pulse
 * only reads a flag, and a run that never takes its pulse can still be given up.
 */
final class BatchWorker {
  private static final long MOST_BYTES = 16 << 20;
  private static final long WATCH_MILLIS = 20;
  private static final Duration GRACE = Duration.ofSeconds(2);

  private record Current(int slice, Attempt attempt, long started) {}

  private final Workload workload;
  private final Batch batch;
  private final SegmentDraft draft = new SegmentDraft();
  private final int[] done;
  private final double[] seconds;
  private Current current;
  private boolean closed;
  private volatile Throwable fault;

  BatchWorker(Workload workload, Batch batch) {
    this.workload = workload;
    this.batch = batch;
    done = new int[batch.slices().size()];
    seconds = new double[done.length];
  }

  /** Does at least one run, and adds one file to the journal. */
  Batch.Report run(Journal journal, BooleanSupplier killed) throws InterruptedException {
    Thread worker = new Thread(this::work, "smclab-runs");
    worker.setDaemon(true);
    worker.setUncaughtExceptionHandler((thread, e) -> fault = e);
    worker.start();
    try {
      for (worker.join(WATCH_MILLIS); worker.isAlive(); worker.join(WATCH_MILLIS)) {
        if (killed.getAsBoolean()) {
          throw new InterruptedException("the task was killed");
        }
        if (giveUpIfOverdue()) {
          halt(worker);
          return new Batch.Report(journal.append(draft), done, seconds);
        }
      }
    } finally {
      close();
    }
    if (fault != null) {
      throw new IllegalStateException(
          "an executor cannot run the study: " + Attempt.describe(fault), fault);
    }
    return new Batch.Report(journal.append(draft), done, seconds);
  }

  private void work() {
    long end = System.nanoTime() + (long) (batch.mostSeconds() * 1e9);
    for (int s = 0; s < done.length; s++) {
      Batch.Slice slice = batch.slices().get(s);
      Task task = slice.cell().task(workload.catalog());
      for (int r = 0; r < slice.count(); r++) {
        Attempt attempt = new Attempt();
        if (!begin(new Current(s, attempt, System.nanoTime()))) {
          return;
        }
        finish(
            attempt.perform(
                workload, slice.cell(), task, SizingRuns.stream(slice.key(), slice.first() + r)));
        if (System.nanoTime() - end > 0 || draft.bytes() > MOST_BYTES) {
          return;
        }
      }
    }
  }

  private synchronized boolean begin(Current next) {
    current = closed ? null : next;
    return !closed;
  }

  private synchronized void finish(RunResult result) {
    if (current != null) {
      int s = current.slice();
      Batch.Slice slice = batch.slices().get(s);
      draft.add(slice.key(), slice.first() + done[s]++, result);
      seconds[s] += (System.nanoTime() - current.started()) / 1e9;
      current = null;
    }
  }

  private synchronized boolean giveUpIfOverdue() {
    Duration limit = workload.timeLimit().orElse(null);
    if (limit == null || current == null || !current.attempt().isOlderThan(limit)) {
      return false;
    }
    Attempt attempt = current.attempt();
    attempt.stopAt(limit);
    if (!attempt.isOlderThan(limit.plus(GRACE))) {
      return false;
    }
    finish(attempt.timedOut(", by force, since it did not call Run.pulse()"));
    close();
    return true;
  }

  private synchronized void close() {
    closed = true;
    if (current != null) {
      current.attempt().cancel();
      current = null;
    }
  }

  // From Java 20 a thread cannot be ended from outside, and it runs on until its JVM exits.
  static void halt(Thread runaway) {
    runaway.interrupt();
    try {
      Thread.class.getMethod("stop").invoke(runaway);
    } catch (ReflectiveOperationException unsupported) {
      return;
    }
  }
}
