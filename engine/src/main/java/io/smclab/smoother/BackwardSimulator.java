package io.smclab.smoother;

import io.smclab.filter.Filter;
import io.smclab.filter.ParticleFilter;
import io.smclab.filter.Population;
import io.smclab.filter.Resampler;
import io.smclab.filter.Resampling;
import io.smclab.filter.Smoother;
import io.smclab.filter.Weights;
import io.smclab.model.AdditiveFunctional;
import io.smclab.model.Cloud;
import io.smclab.model.Model;
import io.smclab.model.Step;
import io.smclab.model.Sums;
import io.smclab.numerics.Kernels;
import io.smclab.random.StreamKey;
import io.smclab.series.Observation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Forward filtering, backward simulation: FFBSi (Godsill, Doucet and West, 2004). It keeps every
 * step since the sums were last emptied, and each reading draws N paths back through them.
 */
final class BackwardSimulator implements Smoother {
  /** One step as it was taken, with the weighted particles that it started from. */
  private static final class Frame {
    final Observation observation;
    final Cloud previous;
    final double[] theta;
    double[] weights = new double[0];
    int[] ancestors = new int[0];
    boolean first;
    boolean diffuse;
    double discount;

    Frame(Step step) {
      observation = newObservation(step.model());
      previous = new Cloud(step.model().stateSize(), 0);
      theta = new double[step.parameters().length];
    }
  }

  private final Model model;
  private final ParticleFilter filter;
  private final AdditiveFunctional functional;
  private final BackwardSampler sampler;
  private final StreamKey key;
  private final List<Frame> frames = new ArrayList<>();
  private final Sums counts;
  private final Observation missing;
  private int length;
  private long steps;

  /** Each reading has a stream of its own under {@code key}, so that it disturbs no other. */
  BackwardSimulator(
      Model model,
      ParticleFilter filter,
      AdditiveFunctional functional,
      BackwardSampler sampler,
      StreamKey key) {
    this.model = model;
    this.filter = filter;
    this.functional = functional;
    this.sampler = sampler;
    this.key = key;
    counts = new Sums(functional.names().size());
    missing = newObservation(model);
    Arrays.fill(missing.values(), Double.NaN);
  }

  private static Observation newObservation(Model model) {
    return new Observation(model.observationWidth(), model.inputCount());
  }

  @Override
  public double advance(Step step) {
    double increment = Weights.requirePossible(step, filter.advance(step));
    if (step.isFirst()) {
      discount(0);
    }
    if (length == frames.size()) {
      frames.add(new Frame(step));
    }
    Frame frame = frames.get(length++);
    Population previous = filter.previous();
    frame.observation.copyFrom(step.observation());
    System.arraycopy(step.parameters(), 0, frame.theta, 0, frame.theta.length);
    frame.previous.copyFrom(previous.cloud());
    frame.weights = Rows.reserve(frame.weights, previous.size());
    System.arraycopy(previous.weights(), 0, frame.weights, 0, previous.size());
    frame.ancestors = Rows.reserve(frame.ancestors, filter.current().size());
    System.arraycopy(filter.ancestors(), 0, frame.ancestors, 0, filter.current().size());
    frame.first = step.isFirst();
    frame.diffuse = step.isDiffuse();
    frame.discount = 1;
    counts.tally(step);
    steps++;
    return increment;
  }

  @Override
  public void discount(double factor) {
    counts.scale(factor);
    length = factor == 0 ? 0 : length;
    frames.subList(0, length).forEach(frame -> frame.discount *= factor);
  }

  @Override
  public void read(Sums into) {
    into.copyFrom(counts);
    if (length == 0) {
      return;
    }
    Population last = filter.current();
    int n = last.size();
    Step step = new Step(model, key.with(steps).stream());
    int[] indices = new int[n];
    double[][] terms = new double[into.values().length][n];
    Cloud later = new Cloud(model.stateSize(), n);
    Cloud earlier = new Cloud(model.stateSize(), n);
    new Resampler(Resampling.SYSTEMATIC)
        .draw(step.random(), last.weights(), n, last.total(), indices, n);
    later.gather(last.cloud(), indices);
    for (int t = length - 1; t >= 0; t--) {
      Frame frame = frames.get(t);
      replay(frame, step);
      stepBack(frame, step, later, indices);
      earlier.gather(frame.previous, indices);
      Rows.clear(terms, n);
      functional.add(step, earlier, later, terms);
      for (int k = 0; k < terms.length; k++) {
        into.values()[k] += frame.discount * Kernels.sum(terms[k], n) / n;
      }
      later.copyFrom(earlier);
    }
  }

  private void stepBack(Frame frame, Step step, Cloud later, int[] indices) {
    for (int i = 0; i < indices.length; i++) {
      indices[i] = frame.ancestors[indices[i]];
    }
    if (!frame.diffuse) {
      sampler.prepare(frame.previous, frame.weights);
      sampler.draw(step, later, indices);
    }
  }

  private void replay(Frame frame, Step step) {
    step.parameters(frame.theta);
    if (frame.first) {
      step.start();
    } else if (frame.diffuse) {
      step.start();
      step.advance(missing); // only missing observations prolong a diffuse start
    } else {
      step.resume();
    }
    step.advance(frame.observation);
  }

  @Override
  public Filter filter() {
    return filter;
  }

  @Override
  public void resize(int count) {
    filter.resize(count);
  }
}
