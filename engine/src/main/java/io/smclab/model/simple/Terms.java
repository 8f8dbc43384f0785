package io.smclab.model.simple;

import io.smclab.model.AdditiveFunctional;
import io.smclab.model.Cloud;
import io.smclab.model.Step;
import java.util.Arrays;
import java.util.List;

/**
 * The statistics or the score of a scalar model, one formula for each sum. Sums are numbered in the
 * order in which they are added.
 *
 * <pre>{@code
 * Terms.none()
 *     .transition("cross", (step, previous, state) -> previous * state)
 *     .observation("count", (step, previous, state) -> step.y())
 * }</pre>
 */
public final class Terms implements AdditiveFunctional {
  /** What one step adds to a sum. */
  @FunctionalInterface
  public interface Term {
    /** The term for one pair of states. */
    double at(Step step, double previous, double state);
  }

  private record Sum(String name, Count count, Term term) {}

  private final Sum[] sums;

  private Terms(Sum... sums) {
    this.sums = sums;
  }

  /** No sums yet. */
  public static Terms none() {
    return new Terms();
  }

  /** These sums and one more, with a term for every transition. */
  public Terms transition(String name, Term term) {
    return with(new Sum(name, Count.TRANSITIONS, term));
  }

  /** These sums and one more, with a term for every step whose observation is not missing. */
  public Terms observation(String name, Term term) {
    return with(new Sum(name, Count.OBSERVATIONS, term));
  }

  private Terms with(Sum sum) {
    if (names().contains(sum.name())) {
      throw new IllegalArgumentException("two sums are named '" + sum.name() + "'");
    }
    Sum[] more = Arrays.copyOf(sums, sums.length + 1);
    more[sums.length] = sum;
    return new Terms(more);
  }

  @Override
  public List<String> names() {
    return Arrays.stream(sums).map(Sum::name).toList();
  }

  @Override
  public Count count(int index) {
    return sums[index].count();
  }

  @Override
  public void add(Step step, Cloud previous, Cloud current, double[][] totals) {
    double[] from = previous.values();
    double[] to = current.values();
    for (int k = 0; k < sums.length; k++) {
      if (sums[k].count() == Count.OBSERVATIONS ? step.isMissing() : step.isDiffuse()) {
        continue;
      }
      Term term = sums[k].term();
      for (int i = 0; i < current.size(); i++) {
        totals[k][i] += term.at(step, from[i], to[i]);
      }
    }
  }
}
