package io.smclab.model;

import java.util.List;

/**
 * A vector of sums over time of terms s(x_{t-1}, x_t, y_t), which a smoother estimates. An
 * implementation holds no mutable state. It leaves out terms of the observation when {@link
 * Step#isMissing}, and terms of the transition when {@link Step#isDiffuse}.
 */
public interface AdditiveFunctional {
  /** What a sum has one term for, and so what its average is taken over. */
  enum Count {
    /** Every transition. */
    TRANSITIONS,
    /** Every step that has an observation. */
    OBSERVATIONS
  }

  /** The names of the sums. */
  List<String> names();

  /** What sum {@code index} has one term for. */
  default Count count(int index) {
    return Count.TRANSITIONS;
  }

  /** Adds term k of the pair (previous_i, current_i) to {@code sums[k][i]}, for every k and i. */
  void add(Step step, Cloud previous, Cloud current, double[][] sums);
}
