package io.smclab.execution;

import io.smclab.store.Inventory;
import io.smclab.store.Journal;
import io.smclab.store.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;

/** Merges the journal's small files, of which each core adds a few a minute. */
final class Compactor {
  private static final long MERGED_BYTES = 4 << 20;
  private static final int MERGED_FILES = 500;
  private static final int WHILE_RUNNING = 2000;
  private static final int AT_THE_END = 50;

  private final JavaSparkContext spark;
  private final Journal journal;
  private final Inventory inventory;
  private List<List<String>> groups = List.of();
  private JavaFutureAction<List<Segment>> job;
  private int settledFiles;

  Compactor(JavaSparkContext spark, Journal journal, Inventory inventory) {
    this.spark = spark;
    this.journal = journal;
    this.inventory = inventory;
  }

  /** Starts or ends a merge if one is due, without waiting for it. */
  void keepUp() throws InterruptedException, ExecutionException {
    if (job == null && inventory.segments().size() > settledFiles + WHILE_RUNNING) {
      start();
    } else if (job != null && job.isDone()) {
      await();
    }
  }

  void tidy() throws InterruptedException, ExecutionException {
    if (inventory.segments().size() > AT_THE_END) {
      start();
      await();
    }
  }

  private void start() {
    List<List<String>> all = new ArrayList<>();
    long bytes = 0;
    for (Segment segment : inventory.segments()) {
      if (segment.bytes() < MERGED_BYTES / 2) {
        if (all.isEmpty()
            || bytes > MERGED_BYTES
            || all.get(all.size() - 1).size() == MERGED_FILES) {
          all.add(new ArrayList<>());
          bytes = 0;
        }
        all.get(all.size() - 1).add(segment.name());
        bytes += segment.bytes();
      }
    }
    groups = all.stream().filter(group -> group.size() > 1).toList();
    settledFiles = inventory.segments().size();
    if (!groups.isEmpty()) {
      job = spark.parallelize(groups, groups.size()).map(journal::merge).collectAsync();
    }
  }

  /** The old files go only once their copies are whole, so a kill leaves at worst duplicates. */
  void await() throws InterruptedException, ExecutionException {
    if (job != null) {
      List<Segment> merged = job.get();
      job = null;
      for (int g = 0; g < groups.size(); g++) {
        inventory.replace(Set.copyOf(groups.get(g)), merged.get(g));
        groups.get(g).parallelStream().forEach(journal::remove);
      }
      settledFiles = inventory.segments().size();
    }
  }
}
