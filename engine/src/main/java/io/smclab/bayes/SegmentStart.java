package io.smclab.bayes;

import io.smclab.model.Cloud;
import io.smclab.model.Step;

/** The density r from which a segment draws its first states. It must cover the transition. */
interface SegmentStart {
  /** Draws the first states, and writes log r at each. */
  void sample(Step step, Cloud first, double[] logDensity);
}
