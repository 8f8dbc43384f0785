package io.smclab.ml.empirical;

import java.util.ArrayList;
import java.util.List;

/** Tells whether iterates move one way, from their changes over ten equal stretches of a run. */
final class Trend {
  private static final int STRETCHES = 10;
  // A random walk exceeds this t statistic 3 times in 1,000, and a settled sequence less often.
  private static final double LARGEST_T = 4;
  // A slow crawl counts too: a prior with a tiny variance moves its mean by almost nothing.
  private static final double NEGLIGIBLE_SHARE = 1e-5;

  private final long last;
  private final long stretch;
  private final List<double[]> marks = new ArrayList<>();

  /** Watches iterations {@code first} to {@code last}. */
  Trend(long first, long last) {
    this.last = last;
    stretch = (last - first) / STRETCHES;
  }

  void observe(long iteration, double[] theta) {
    long left = last - iteration;
    if (stretch > 0 && left % stretch == 0 && left / stretch <= STRETCHES) {
      marks.add(theta.clone());
    }
  }

  /** Whether one element drifts. A run too short to tell does not. */
  boolean persists(int index) {
    if (marks.size() <= STRETCHES) {
      return false;
    }
    double end = marks.get(STRETCHES)[index];
    double net = end - marks.get(0)[index];
    double squares = 0;
    for (int s = 1; s <= STRETCHES; s++) {
      double deviation = marks.get(s)[index] - marks.get(s - 1)[index] - net / STRETCHES;
      squares += deviation * deviation;
    }
    double noise = Math.sqrt(STRETCHES * squares / (STRETCHES - 1));
    return Math.abs(net) > Math.max(LARGEST_T * noise, NEGLIGIBLE_SHARE * Math.abs(end));
  }
}
