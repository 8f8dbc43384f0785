package io.smclab.bayes;

import io.smclab.filter.Filter;
import io.smclab.filter.ParticleFilter;
import io.smclab.filter.Population;
import io.smclab.filter.Resampler;
import io.smclab.filter.Resampling;
import io.smclab.filter.Weights;
import io.smclab.model.Cloud;
import io.smclab.model.Step;
import io.smclab.model.TransitionDensity;
import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;
import java.util.Arrays;

/**
 * The segmented particle filter (after Chan, Heng and Jasra). After a {@link #cut} the particles
 * start afresh from a density r, and move and resample as if nothing had come before. Each path
 * carries the weight that joins it to the past, sum_j v_j f(first | last_j) / r(first), where v is
 * the weight of a last state, its own join included. That is the product of the matrices G_m, taken
 * from the left, so the likelihood is unbiased. Until the first cut it is the plain filter.
 */
final class SegmentedFilter implements Filter {
  private final TransitionDensity model;
  private final ParticleFilter inner;
  private final Workspace shared;
  private int particles;
  private SegmentStart pending;
  private boolean joined;
  private double[] joins = new double[0];
  private double meanJoin;

  private static final class Workspace {
    final Resampler resampler = new Resampler(Resampling.SYSTEMATIC);
    final TransitionMixture mixture;
    final Cloud first;
    final Cloud selected;
    double[] weights = new double[0];
    double[] logJoins = new double[0];
    double[] terms = new double[0];
    int[] ancestors = new int[0];

    Workspace(TransitionDensity model) {
      mixture = new TransitionMixture(model);
      first = new Cloud(model.stateSize(), 0);
      selected = new Cloud(model.stateSize(), 0);
    }

    void reserve(int n) {
      if (weights.length < n) {
        weights = new double[n];
        logJoins = new double[n];
        terms = new double[n];
        ancestors = new int[n];
      }
    }
  }

  SegmentedFilter(TransitionDensity model, ParticleFilter inner, int particles) {
    this(model, inner, particles, new Workspace(model));
  }

  private SegmentedFilter(
      TransitionDensity model, ParticleFilter inner, int particles, Workspace shared) {
    this.model = model;
    this.inner = inner;
    this.particles = particles;
    this.shared = shared;
  }

  /** Sets the number of particles, for the next fresh start. */
  void resize(int count) {
    particles = count;
    inner.resize(count);
  }

  /** Takes equally weighted states for the end of a segment. */
  void startFrom(Cloud states) {
    inner.startFrom(states);
    joined = false;
    pending = null;
  }

  /** Ends the segment. The next observation begins another, from {@code start}. */
  void cut(SegmentStart start) {
    pending = start;
  }

  @Override
  public double advance(Step step) {
    if (step.isFirst()) {
      joined = false;
      pending = null;
    } else if (inner.current().total() == 0 || (joined && meanJoin == 0)) {
      return Double.NEGATIVE_INFINITY;
    }
    if (pending != null) {
      return beginSegment(step);
    }
    double increment = inner.advance(step);
    if (!joined || increment == Double.NEGATIVE_INFINITY) {
      return increment;
    }
    Kernels.gather(joins, inner.ancestors(), shared.terms, particles);
    System.arraycopy(shared.terms, 0, joins, 0, particles);
    double before = meanJoin;
    meanJoin = inner.current().average(joins);
    return increment + Kernels.log(meanJoin / before);
  }

  private double beginSegment(Step step) {
    double[] lastWeights = normalizedWeights();
    shared.first.resize(particles);
    pending.sample(step, shared.first, shared.terms);
    pending = null;
    shared.mixture.logDensity(
        step, inner.current().cloud(), lastWeights, shared.first, shared.logJoins);
    Kernels.addScaled(-1, shared.terms, shared.logJoins, particles);
    joined = true;
    meanJoin = 0;
    if (joins.length < particles) {
      joins = new double[particles];
    }
    double increment = selectFirstStates(step);
    if (increment == Double.NEGATIVE_INFINITY) {
      return increment;
    }
    Kernels.gather(shared.logJoins, shared.ancestors, joins, particles);
    double largest = Weights.exponentiate(step, joins, joins, particles);
    if (largest == Double.NEGATIVE_INFINITY) {
      return largest;
    }
    meanJoin = Weights.total(step, joins, particles) / particles;
    return increment + largest + Kernels.log(meanJoin);
  }

  // Weighs the first states by their observation, and hands a resample to the inner filter.
  private double selectFirstStates(Step step) {
    double[] weights = shared.weights;
    if (step.isMissing()) {
      Arrays.fill(weights, 0);
    } else {
      model.logObservation(step, shared.first, weights);
    }
    double largest = Weights.exponentiate(step, weights, weights, particles);
    if (largest == Double.NEGATIVE_INFINITY) {
      return largest;
    }
    double total = Weights.total(step, weights, particles);
    shared.resampler.draw(step.random(), weights, particles, total, shared.ancestors, particles);
    shared.selected.resize(particles);
    shared.selected.gather(shared.first, shared.ancestors);
    inner.startFrom(shared.selected);
    return largest + Kernels.log(total / particles);
  }

  private double[] normalizedWeights() {
    Population population = inner.current();
    int n = population.size();
    shared.reserve(Math.max(n, particles));
    Kernels.scale(1 / population.total(), population.weights(), shared.weights, n);
    if (joined) {
      Kernels.multiply(shared.weights, joins, shared.weights, n);
      Kernels.scale(1 / meanJoin, shared.weights, shared.weights, n);
    }
    return shared.weights;
  }

  @Override
  public double mean(int component) {
    if (!joined) {
      return inner.mean(component);
    }
    Kernels.multiply(joins, inner.current().cloud().component(component), shared.terms, particles);
    return inner.current().average(shared.terms) / meanJoin;
  }

  @Override
  public double variance(int component) {
    if (!joined) {
      return inner.variance(component);
    }
    Kernels.quadratic(
        inner.current().cloud().component(component),
        mean(component),
        1,
        0,
        shared.terms,
        particles);
    Kernels.multiply(joins, shared.terms, shared.terms, particles);
    return inner.current().average(shared.terms) / meanJoin;
  }

  @Override
  public void sample(RandomStream random, double[] state) {
    Cloud cloud = inner.current().cloud();
    cloud.read(random.categorical(normalizedWeights(), cloud.size(), 1), state);
  }

  @Override
  public void startAt(double[] state) {
    inner.startAt(state);
    joined = false;
    pending = null;
  }

  @Override
  public SegmentedFilter sibling() {
    return new SegmentedFilter(model, inner.sibling(), particles, shared);
  }

  @Override
  public void copyFrom(Filter sibling) {
    SegmentedFilter other = (SegmentedFilter) sibling;
    inner.copyFrom(other.inner);
    particles = other.particles;
    pending = other.pending;
    joined = other.joined;
    meanJoin = other.meanJoin;
    if (joins.length < other.joins.length) {
      joins = new double[other.joins.length];
    }
    System.arraycopy(other.joins, 0, joins, 0, other.joins.length);
  }
}
