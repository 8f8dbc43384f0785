package io.smclab.execution;

import static org.assertj.core.api.Assertions.assertThat;

import io.smclab.method.Catalog;
import io.smclab.study.Cell;
import io.smclab.study.StudyFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SchedulerTest {
  private static final Cell CELL =
      StudyFile.parse(
              """
              model: linear-gaussian
              parameters: {phi: 0.8, state_var: 0.6, obs_var: 1}
              data: {length: 5}
              methods: [{method: filter}]
              """,
              "study")
          .plan(Catalog.load(SchedulerTest.class.getClassLoader()))
          .cells()
          .get(0);

  private record Running(double end, Batch batch, Batch.Report report) {}

  /** A scheduler at work on cores whose clock is simulated. */
  private static final class Simulation {
    final List<Batch> batches = new ArrayList<>();
    final int[][] times;
    double now;

    Simulation(double[] seconds, double[] hints, int[] replications, int cores) {
      Scheduler scheduler = new Scheduler();
      times = new int[seconds.length][];
      for (int c = 0; c < seconds.length; c++) {
        scheduler.add(CELL, "key" + c, hints[c]);
        BitSet all = new BitSet();
        all.set(1, replications[c] + 1);
        scheduler.request(c, all);
        times[c] = new int[replications[c]];
      }
      PriorityQueue<Running> running =
          new PriorityQueue<>(Comparator.comparingDouble(Running::end));
      while (scheduler.runsLeft() > 0 || !running.isEmpty()) {
        if (scheduler.runsLeft() > 0 && running.size() < cores) {
          running.add(start(scheduler.next(cores), seconds));
        } else {
          Running first = running.remove();
          now = first.end();
          scheduler.finished(first.batch(), first.report());
        }
      }
    }

    private Running start(Batch batch, double[] seconds) {
      batches.add(batch);
      int[] done = new int[batch.slices().size()];
      double[] spent = new double[done.length];
      double total = 0;
      for (int s = 0; s < done.length; s++) {
        Batch.Slice slice = batch.slices().get(s);
        while (done[s] < slice.count() && total <= batch.mostSeconds()) {
          times[slice.index()][slice.first() - 1 + done[s]++]++;
          spent[s] += seconds[slice.index()];
          total += seconds[slice.index()];
        }
      }
      return new Running(now + total, batch, new Batch.Report(null, done, spent));
    }
  }

  @Test
  void longRunsStartFirstAndShortOnesShareATask() {
    double[] seconds = {0.02, 0.002, 200, 2};
    int[] replications = {5000, 50_000, 3, 100};
    Simulation simulation = new Simulation(seconds, seconds, replications, 4);
    assertThat(simulation.batches.subList(0, 3))
        .allSatisfy(
            batch -> assertThat(batch.slices()).extracting(Batch.Slice::index).containsExactly(2));
    assertThat(simulation.batches).hasSizeLessThan(200);
    assertThat(simulation.now)
        .as("the time of 1,000 s of work on four cores")
        .isLessThan(250 * 1.02);
  }

  @Test
  void hintsThatAreFarOutAreCorrectedByMeasurement() {
    double[] seconds = {0.01, 10, 0.1, 1};
    double[] hints = {10, 0.01, 1, 0.1};
    Simulation simulation = new Simulation(seconds, hints, new int[] {25_000, 25, 2500, 250}, 4);
    assertThat(simulation.now).isLessThan(250 * 1.05);
  }

  @Property(tries = 60, seed = "1")
  void everyRunIsDoneOnceInTasksThatHoldLittleFinishedWork(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int cores) {
    SplittableRandom random = new SplittableRandom(seed);
    int cells = random.nextInt(1, 30);
    double[] seconds = random.doubles(cells, -4, 2).map(x -> Math.pow(10, x)).toArray();
    double[] hints = random.doubles(cells, -4, 2).map(x -> Math.pow(10, x)).toArray();
    Simulation simulation =
        new Simulation(seconds, hints, random.ints(cells, 1, 300).toArray(), cores);
    Arrays.stream(simulation.times).forEach(times -> assertThat(times).containsOnly(1));
    assertThat(simulation.batches).allMatch(batch -> batch.mostSeconds() <= 30);
  }
}
