package io.smclab.execution;

import io.smclab.store.FolderWriter;
import io.smclab.store.Inventory;
import io.smclab.store.RunResult;
import io.smclab.store.Segment;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/**
 * Keeps the cluster busy with a scheduler's batches. Each is a Spark job of one task, so that the
 * next can be chosen from the latest timings and no core waits at the end of a stage.
 */
final class Dispatcher {
  private static final long POLL_MILLIS = 10;

  private record Shared(Workload workload, FolderWriter.Token folder) implements Serializable {}

  private record Flight(Batch batch, long started, JavaFutureAction<List<Batch.Report>> job) {
    double secondsLeft() {
      double expected = batch.expectedSeconds();
      return Math.max(expected / 10, expected - (System.nanoTime() - started) / 1e9);
    }
  }

  private final JavaSparkContext spark;
  private final Broadcast<Shared> shared;
  private final Inventory inventory;
  private final Compactor compactor;
  private final Progress progress;
  private final List<Flight> flights = new ArrayList<>();
  private long done;
  private long failed;

  Dispatcher(
      JavaSparkContext spark,
      Workload workload,
      FolderWriter folder,
      Inventory inventory,
      Progress progress) {
    this.spark = spark;
    this.inventory = inventory;
    this.progress = progress;
    shared = spark.broadcast(new Shared(workload, folder.token()));
    compactor = new Compactor(spark, folder.journal(), inventory);
  }

  /** Returns when every run that the scheduler has is in the journal. */
  void drain(Scheduler scheduler) throws InterruptedException, ExecutionException {
    long total = done + scheduler.runsLeft();
    long start = System.nanoTime();
    try {
      while (scheduler.runsLeft() > 0 || !flights.isEmpty()) {
        int slots = Math.max(1, spark.defaultParallelism());
        // A few tasks wait, which hides the driver's delay and lets dynamic allocation grow.
        if (scheduler.runsLeft() > 0 && flights.size() <= slots + slots / 4) {
          flights.add(submit(scheduler.next(slots)));
        } else {
          Thread.sleep(POLL_MILLIS);
          compactor.keepUp();
        }
        collect(scheduler);
        double left = secondsLeft(scheduler, slots);
        double spent = (System.nanoTime() - start) / 1e9;
        progress.update(
            new Progress.State(
                done,
                total,
                failed,
                done == 0 ? 0 : spent / (spent + left),
                done == 0 ? Double.NaN : left));
      }
      compactor.await();
    } finally {
      flights.forEach(flight -> flight.job().cancel(true));
      flights.clear();
    }
  }

  private Flight submit(Batch batch) {
    Broadcast<Shared> common = shared;
    return new Flight(
        batch,
        System.nanoTime(),
        spark
            .parallelize(List.of(batch), 1)
            .map(
                runs ->
                    new BatchWorker(common.value().workload(), runs)
                        .run(common.value().folder().journal(), TaskContext.get()::isInterrupted))
            .collectAsync());
  }

  private void collect(Scheduler scheduler) throws InterruptedException, ExecutionException {
    for (var each = flights.iterator(); each.hasNext(); ) {
      Flight flight = each.next();
      if (flight.job().isDone()) {
        each.remove();
        Batch.Report report = flight.job().get().get(0);
        scheduler.finished(flight.batch(), report);
        inventory.add(report.segment());
        for (Segment.Span span : report.segment().spans()) {
          done += span.count();
          failed += span.verdict() == RunResult.OK ? 0 : span.count();
        }
      }
    }
  }

  private double secondsLeft(Scheduler scheduler, int slots) {
    var flying = flights.stream().mapToDouble(Flight::secondsLeft).summaryStatistics();
    return Math.max(
        (scheduler.secondsLeft() + flying.getSum()) / slots, Math.max(0, flying.getMax()));
  }

  /** Leaves the journal in few files, and frees the executors' copies of the data. */
  void finish() throws InterruptedException, ExecutionException {
    compactor.tidy();
    shared.unpersist();
  }
}
