package io.smclab.bayes;

import io.smclab.filter.Filter;
import io.smclab.method.Estimate;
import io.smclab.model.Model;
import io.smclab.model.Step;
import io.smclab.random.RandomStream;
import io.smclab.series.Observation;
import java.util.Arrays;

/** The filtered state and its one-step prediction, averaged over the parameters' posterior. */
final class StateSummary {
  private final Model model;
  private final Filter ahead;
  private final Observation unseen;
  private final Moments[] filtered;
  private final Moments[] predicted;

  /** A summary of filters that are siblings of {@code prototype}. */
  StateSummary(Model model, Filter prototype) {
    this.model = model;
    ahead = prototype.sibling();
    unseen = new Observation(model.observationWidth(), 0);
    Arrays.fill(unseen.values(), Double.NaN);
    filtered = new Moments[model.stateSize()];
    // The next step's inputs are not known yet.
    predicted = new Moments[model.inputCount() == 0 ? model.stateSize() : 0];
    clear();
  }

  void clear() {
    Arrays.setAll(filtered, c -> new Moments());
    Arrays.setAll(predicted, c -> new Moments());
  }

  /** Adds a filter that has read {@code time} observations at theta, and leaves it as it is. */
  void add(double weight, Filter filter, double[] theta, long time, RandomStream random) {
    if (weight == 0) {
      return;
    }
    add(filtered, weight, filter);
    if (predicted.length > 0) {
      Step step = new Step(model, random);
      unseen.time(time + 1);
      step.parameters(theta);
      step.resume();
      step.advance(unseen);
      ahead.copyFrom(filter);
      ahead.advance(step);
      add(predicted, weight, ahead);
    }
  }

  private static void add(Moments[] moments, double weight, Filter filter) {
    for (int c = 0; c < moments.length; c++) {
      moments[c].add(weight, filter.mean(c), filter.variance(c));
    }
  }

  void record(Summaries.Sink sink, long step) {
    for (int c = 0; c < filtered.length; c++) {
      filtered[c].record(sink, step, Estimate.STATE + model.stateSuffix(c));
    }
    for (int c = 0; c < predicted.length; c++) {
      predicted[c].record(sink, step, Estimate.PREDICTED_STATE + model.stateSuffix(c));
    }
  }
}
