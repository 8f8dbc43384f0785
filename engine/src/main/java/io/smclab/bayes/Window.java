package io.smclab.bayes;

import io.smclab.method.Run;
import io.smclab.model.Step;
import io.smclab.series.Observation;
import io.smclab.series.StoredSeries;
import java.util.ArrayList;
import java.util.List;

/** The observations since the last bridge, which a move filters again. */
final class Window {
  private final List<Observation> rows = new ArrayList<>();
  private final Run run;
  private final Step step;
  private Origin origin;
  private int size;

  Window(Run run, Origin origin) {
    this.run = run;
    this.origin = origin;
    step = new Step(run.task().model(), run.random());
  }

  Origin origin() {
    return origin;
  }

  int size() {
    return size;
  }

  void restart(Origin bridge) {
    origin = bridge;
    size = 0;
  }

  void add(Observation observation) {
    if (size == rows.size()) {
      rows.add(new Observation(observation.values().length, observation.inputs().length));
    }
    rows.get(size++).copyFrom(observation);
  }

  /** A copy of the observations. */
  StoredSeries stored() {
    double[][] values = new double[rows.get(0).values().length][size];
    double[][] inputs = new double[rows.get(0).inputs().length][size];
    for (int t = 0; t < size; t++) {
      for (int c = 0; c < values.length; c++) {
        values[c][t] = rows.get(t).values()[c];
      }
      for (int c = 0; c < inputs.length; c++) {
        inputs[c][t] = rows.get(t).inputs()[c];
      }
    }
    return StoredSeries.of(values, inputs);
  }

  /** Filters the window afresh at the particle's parameters, and stops at a likelihood of zero. */
  void filter(ThetaParticle particle) {
    filter(particle, step);
  }

  /** The same, with a step that may have a random stream of its own. */
  void filter(ThetaParticle particle, Step step) {
    origin.begin(particle.filter, particle.component);
    origin.begin(step);
    particle.logPast = 0;
    particle.logLatest = 0;
    for (int t = 0; t < size && particle.logLatest > Double.NEGATIVE_INFINITY; t++) {
      step.advance(rows.get(t));
      particle.advance(step);
      if (t % 64 == 0) {
        run.pulse();
      }
    }
  }
}
