package io.smclab.bayes;

import io.smclab.filter.Filter;
import io.smclab.model.Step;

/**
 * The law of the parameters and the state at the start of a window: the prior, or a bridge. It is
 * an equal mixture, and a particle keeps its component, so that the mixture is never evaluated.
 */
interface Origin {
  int components();

  /** Sets a particle's coordinates, theta and log-density from its offset and component. */
  void place(ThetaParticle particle);

  /** Readies a filter for the window's first observation. */
  void begin(Filter filter, int component);

  /** Readies a step for the window's first observation. */
  void begin(Step step);

  /** The origin of the first window. */
  static Origin of(JointPrior prior) {
    return new Origin() {
      @Override
      public int components() {
        return 1;
      }

      @Override
      public void place(ThetaParticle particle) {
        System.arraycopy(particle.offset, 0, particle.coordinates, 0, particle.offset.length);
        particle.logOrigin = prior.logDensity(particle.coordinates, particle.theta);
      }

      @Override
      public void begin(Filter filter, int component) {}

      @Override
      public void begin(Step step) {
        step.start();
      }
    };
  }
}
