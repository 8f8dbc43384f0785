package io.smclab.smoother;

import io.smclab.filter.Population;
import io.smclab.model.Cloud;
import io.smclab.model.Step;

/** A way to average rows over the previous particles, under each current one's backward kernel. */
interface BackwardAverages {
  /** Writes {@code out[k][i]}, the average of {@code rows[k]} given current particle i. */
  void compute(Step step, Population previous, double[][] rows, Cloud current, double[][] out);
}
