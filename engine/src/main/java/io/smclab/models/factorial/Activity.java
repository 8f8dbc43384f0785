package io.smclab.models.factorial;

import io.smclab.method.Estimate;
import io.smclab.method.Run;
import io.smclab.series.StoredSeries;
import io.smclab.settings.SettingException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** When each of some sources is on, at times 1 to T. */
final class Activity {
  private final List<BitSet> sources;
  private final int length;

  private Activity(List<BitSet> sources, int length) {
    this.sources = sources;
    this.length = length;
  }

  /** From patterns at times 0 to T. */
  static Activity of(long[] path, int count) {
    List<BitSet> sources = Stream.generate(BitSet::new).limit(count).toList();
    for (int t = 1; t < path.length; t++) {
      for (long rest = path[t]; rest != 0; rest &= rest - 1) {
        sources.get(Long.numberOfTrailingZeros(rest)).set(t);
      }
    }
    return new Activity(sources, path.length - 1);
  }

  /** From a column for each source, which is on where it is not 0. */
  static Activity of(StoredSeries record, int length) {
    if (record.size() != length) {
      throw new SettingException(
          "data",
          "the test record must hold the true sources at each of the "
              + length
              + " steps, but it has "
              + record.size()
              + " rows");
    }
    List<BitSet> sources = Stream.generate(BitSet::new).limit(record.width()).toList();
    for (int m = 0; m < sources.size(); m++) {
      double[] column = record.column(m);
      for (int t = 1; t <= length; t++) {
        if (Double.isNaN(column[t - 1])) {
          throw new SettingException(
              "data",
              "true source " + (m + 1) + " is missing at step " + t + " of the test record");
        }
        sources.get(m).set(t, column[t - 1] != 0);
      }
    }
    return new Activity(sources, length);
  }

  /** The number of sources that are ever on. */
  long count() {
    return sources.stream().filter(on -> !on.isEmpty()).count();
  }

  /** The number of switches, on or off, of all sources together, from silence at time 0. */
  int switches() {
    int switches = 0;
    for (BitSet on : sources) {
      for (int t = on.nextSetBit(0); t >= 0; t = on.nextSetBit(on.nextClearBit(t))) {
        switches += on.nextClearBit(t) > length ? 1 : 2;
      }
    }
    return switches;
  }

  /**
   * The same sources in the order of those of the truth that they match best. Silent ones stand in
   * where there are too few, and those left over come last.
   */
  Activity matchedTo(Activity truth) {
    int n = Math.max(sources.size(), truth.sources.size());
    int[][] costs = new int[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        costs[i][j] = disagreements(truth.source(i), source(j));
      }
    }
    return new Activity(
        Arrays.stream(Assignment.cheapest(costs)).mapToObj(this::source).toList(), length);
  }

  /** The wrong (source, time) cells under the best matching, over the cells of the true sources. */
  double error(Activity truth) {
    Activity matched = matchedTo(truth);
    long wrong =
        IntStream.range(0, matched.sources.size())
            .mapToLong(m -> disagreements(truth.source(m), matched.source(m)))
            .sum();
    return (double) wrong / length / (double) Math.max(1, truth.count());
  }

  private BitSet source(int index) {
    return index < sources.size() ? sources.get(index) : new BitSet();
  }

  private static int disagreements(BitSet one, BitSet other) {
    BitSet different = (BitSet) one.clone();
    different.xor(other);
    return different.cardinality();
  }

  /** Records the first and last time of spell k of source m, as {@code first_on[m,k]} and so on. */
  void record(Run run, long step, String prefix) {
    for (int m = 0; m < sources.size(); m++) {
      BitSet on = sources.get(m);
      int spell = 0;
      for (int t = on.nextSetBit(0); t >= 0; t = on.nextSetBit(on.nextClearBit(t))) {
        String index = "[" + (m + 1) + "," + ++spell + "]";
        run.record(step, prefix + "first_on" + index, Estimate.PLAIN, t);
        run.record(step, prefix + "last_on" + index, Estimate.PLAIN, on.nextClearBit(t) - 1.0);
      }
    }
  }
}
