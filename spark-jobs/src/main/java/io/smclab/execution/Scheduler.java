package io.smclab.execution;

import io.smclab.study.Cell;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Decides which runs go next. It starts from the methods' hints of cost, which may be far out, so
 * it sends one run of each cell early and then goes by measured times: the longest first, and short
 * ones in batches that shrink towards the end, so that all cores finish together.
 */
final class Scheduler {
  private static final double LEAST_SECONDS = 0.3;
  private static final double USUAL_SECONDS = 15;

  /** Bounds the finished work that a task holds, and so what a kill can lose. */
  static final double MOST_SECONDS = 25;

  /** A mean that forgets, since a JVM's first runs are slow. */
  private static final class Rate {
    double seconds;
    double units;

    void add(double moreSeconds, double moreUnits) {
      seconds = seconds / 2 + moreSeconds;
      units = units / 2 + moreUnits;
    }
  }

  private static final class Queue {
    final Batch.Slice all;
    final double hint;
    final Rate ofMethod;
    final Rate own = new Rate();
    final BitSet pending = new BitSet();
    int left;
    boolean probed;

    Queue(Batch.Slice all, double hint, Rate ofMethod) {
      this.all = all;
      this.hint = hint;
      this.ofMethod = ofMethod;
    }

    double seconds() {
      if (own.units > 0) {
        return Math.max(1e-6, own.seconds / own.units);
      }
      return Math.max(1e-6, ofMethod.units > 0 ? hint * ofMethod.seconds / ofMethod.units : hint);
    }
  }

  private final List<Queue> queues = new ArrayList<>();
  private final Map<String, Rate> methods = new HashMap<>();
  private Deque<Queue> order = new ArrayDeque<>();
  private long runsLeft;
  private double secondsLeft;
  private int unprobed;
  private boolean stale;
  private long nextSort = System.nanoTime();

  /** Adds the next cell of the plan, with a guess at the seconds of one run. */
  void add(Cell cell, String key, double hint) {
    queues.add(
        new Queue(
            new Batch.Slice(queues.size(), cell, key, 1, 0),
            Double.isFinite(hint) && hint > 0 ? hint : 1e-6,
            methods.computeIfAbsent(cell.method(), name -> new Rate())));
  }

  void request(int cell, BitSet replications) {
    Queue queue = queues.get(cell);
    queue.pending.or(replications);
    queue.left += replications.cardinality();
    runsLeft += replications.cardinality();
    stale = true;
  }

  long runsLeft() {
    return runsLeft;
  }

  /** The expected time of the runs not yet handed out, on one core. */
  double secondsLeft() {
    return runsLeft == 0 ? 0 : Math.max(0, secondsLeft);
  }

  /** Hands out some of the runs that are left. */
  Batch next(int slots) {
    if (order.isEmpty() || (stale && System.nanoTime() - nextSort >= 0)) {
      sort(slots);
    }
    // Many cores need longer tasks, or the driver could not start them fast enough.
    double least = Math.max(LEAST_SECONDS, slots / 100.0);
    double target = Math.min(USUAL_SECONDS, Math.max(least, secondsLeft / (3.0 * slots)));
    List<Batch.Slice> slices = new ArrayList<>();
    double seconds = 0;
    int probes = (unprobed + slots - 1) / slots;
    while (!order.isEmpty()) {
      Queue queue = order.peekFirst();
      int fitting = (int) Math.min(queue.left, (target - seconds) / queue.seconds());
      if (fitting < 1 && !slices.isEmpty()) {
        break;
      }
      boolean isProbe = !queue.probed;
      boolean isGuess = queue.own.units == 0;
      int most = isProbe ? 1 : isGuess ? Math.max(1, queue.left / (2 * slots)) : queue.left;
      seconds += take(queue, Math.max(1, Math.min(fitting, most)), slices) * queue.seconds();
      if (isProbe) {
        queue.probed = true;
        unprobed--;
        stale = true;
      }
      if (queue.left == 0 || isProbe) {
        order.removeFirst();
      }
      if (isProbe ? --probes <= 0 : isGuess) {
        break;
      }
    }
    secondsLeft -= seconds;
    return new Batch(slices, seconds, Math.min(MOST_SECONDS, 2 * target));
  }

  private int take(Queue queue, int count, List<Batch.Slice> slices) {
    for (int wanted = count; wanted > 0; ) {
      int first = queue.pending.nextSetBit(0);
      int length = Math.min(wanted, queue.pending.nextClearBit(first) - first);
      queue.pending.clear(first, first + length);
      slices.add(
          new Batch.Slice(queue.all.index(), queue.all.cell(), queue.all.key(), first, length));
      wanted -= length;
    }
    queue.left -= count;
    runsLeft -= count;
    return count;
  }

  private void sort(int slots) {
    long start = System.nanoTime();
    List<Queue> waiting = queues.stream().filter(queue -> queue.left > 0).toList();
    secondsLeft = waiting.stream().mapToDouble(queue -> queue.left * queue.seconds()).sum();
    unprobed = (int) waiting.stream().filter(queue -> !queue.probed).count();
    // A run that could hold up the end of the study does not wait for the other cells' first runs.
    double urgent = Math.max(USUAL_SECONDS, secondsLeft / (4.0 * slots));
    order =
        waiting.stream()
            .sorted(
                Comparator.comparing((Queue queue) -> queue.probed && queue.seconds() < urgent)
                    .thenComparingDouble(queue -> -queue.seconds()))
            .collect(Collectors.toCollection(ArrayDeque::new));
    stale = false;
    // With very many cells, sorting is kept to a tenth of the driver's time.
    long now = System.nanoTime();
    nextSort = waiting.size() < 1000 ? now : now + 10 * (now - start);
  }

  /** Learns from a finished batch, and takes back the runs that it had no time for. */
  void finished(Batch batch, Batch.Report report) {
    for (int s = 0; s < batch.slices().size(); s++) {
      Batch.Slice slice = batch.slices().get(s);
      Queue queue = queues.get(slice.index());
      int done = report.done()[s];
      if (done > 0) {
        queue.own.add(report.seconds()[s], done);
        queue.ofMethod.add(report.seconds()[s], done * queue.hint);
      }
      queue.pending.set(slice.first() + done, slice.first() + slice.count());
      queue.left += slice.count() - done;
      runsLeft += slice.count() - done;
    }
    stale = true;
  }
}
