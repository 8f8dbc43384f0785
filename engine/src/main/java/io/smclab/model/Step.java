package io.smclab.model;

import io.smclab.random.RandomStream;
import io.smclab.series.Observation;
import java.util.Arrays;

/**
 * What a model may use at one time step: parameters, data, randomness and scratch memory. An
 * algorithm keeps one instance and moves it along the series.
 */
public final class Step {
  private final Model model;
  private final RandomStream random;
  private double[][] scratch = new double[0][];
  private double[][] rows = new double[0][];
  private double[] theta;
  private Observation observation;
  private boolean fresh;
  private boolean first;
  private boolean unobserved;
  private boolean diffuse;
  private boolean missing;

  /** A step that belongs to no pass yet. */
  public Step(Model model, RandomStream random) {
    this.model = model;
    this.random = random;
  }

  /** Begins a pass from the model's initial law. */
  public void start() {
    fresh = true;
    unobserved = model instanceof DiffuseStart start && start.startsDiffuse();
  }

  /** Begins a pass from states that are already drawn, as in the middle of a series. */
  public void resume() {
    fresh = false;
    unobserved = false;
  }

  /** Moves on to an observation, which is kept by reference. */
  public void advance(Observation next) {
    observation = next;
    missing = next.isMissing();
    first = fresh;
    fresh = false;
    diffuse = unobserved;
    unobserved &= missing;
  }

  /** Sets the parameters, which are kept by reference. */
  public void parameters(double[] values) {
    theta = values;
  }

  /** All the parameters, in the order of the model's space. Not to be changed. */
  public double[] parameters() {
    return theta;
  }

  /** One parameter, by its index in the model's space. */
  public double parameter(int index) {
    return theta[index];
  }

  /** The model that this step serves. */
  public Model model() {
    return model;
  }

  /** The data of this step. */
  public Observation observation() {
    return observation;
  }

  /** The observation of a scalar series. */
  public double y() {
    return observation.values()[0];
  }

  /** One of this step's known inputs. */
  public double input(int index) {
    return observation.inputs()[index];
  }

  /** The step t, from 1. */
  public long time() {
    return observation.time();
  }

  /** Whether the whole observation is missing. */
  public boolean isMissing() {
    return missing;
  }

  /** Whether this step follows directly on the initial law. */
  public boolean isFirst() {
    return first;
  }

  /** Whether no transition leads here: the steps of a diffuse start, up to the first observed. */
  public boolean isDiffuse() {
    return diffuse;
  }

  /** The only source of randomness that a model may use. */
  public RandomStream random() {
    return random;
  }

  /** A work array of at least {@code length}, with stale contents, for use within one call. */
  public double[] scratch(int slot, int length) {
    if (slot >= scratch.length) {
      scratch = Arrays.copyOf(scratch, slot + 1);
    }
    if (scratch[slot] == null || scratch[slot].length < length) {
      scratch[slot] = new double[length + length / 4];
    }
    return scratch[slot];
  }

  // Apart from the slots, so that a functional may use those while its factors are in flight.
  double[][] scratchRows(int count, int length) {
    if (rows.length < count || (count > 0 && rows[0].length < length)) {
      rows = new double[count][length + length / 4];
    }
    return rows;
  }

  /** An error that shows the step, the datum and the parameters beside its cause. */
  public NumericalFailure failure(String cause) {
    double[] y = observation.values();
    return new NumericalFailure(
        cause
            + " at step "
            + time()
            + " (y = "
            + (y.length == 1 ? Double.toString(y[0]) : Arrays.toString(y))
            + "; "
            + model.parameters().describe(theta)
            + ")");
  }
}
