package io.smclab.model;

import io.smclab.numerics.Kernels;
import java.util.Arrays;

/** The states of many particles, one array for each component. Arrays may exceed {@link #size}. */
public final class Cloud {
  private final double[][] components;
  private int size;

  /** A cloud of {@code size} particles, all at zero. */
  public Cloud(int stateSize, int size) {
    components = new double[stateSize][size];
    this.size = size;
  }

  /** The number of particles. */
  public int size() {
    return size;
  }

  /** The number of components of a state. */
  public int stateSize() {
    return components.length;
  }

  /** One component of every particle, writable. */
  public double[] component(int index) {
    return components[index];
  }

  /** The first component, which is the whole state of a scalar model. */
  public double[] values() {
    return components[0];
  }

  /**
   * Changes the number of particles and keeps their states. Arrays fetched earlier may go stale.
   */
  public void resize(int particles) {
    if (particles > components[0].length) {
      int capacity = Math.max(particles, size + size / 4);
      for (int c = 0; c < components.length; c++) {
        components[c] = Arrays.copyOf(components[c], capacity);
      }
    }
    size = particles;
  }

  /** Becomes a copy of another cloud. */
  public void copyFrom(Cloud source) {
    resize(source.size);
    for (int c = 0; c < components.length; c++) {
      System.arraycopy(source.components[c], 0, components[c], 0, size);
    }
  }

  /** Sets particle i to particle {@code indices[i]} of another cloud, for every i. */
  public void gather(Cloud source, int[] indices) {
    for (int c = 0; c < components.length; c++) {
      Kernels.gather(source.components[c], indices, components[c], size);
    }
  }

  /** Copies the state of one particle out. */
  public void read(int particle, double[] state) {
    for (int c = 0; c < components.length; c++) {
      state[c] = components[c][particle];
    }
  }

  /** Sets the state of one particle. */
  public void write(int particle, double[] state) {
    for (int c = 0; c < components.length; c++) {
      components[c][particle] = state[c];
    }
  }

  /** Puts every particle at one state. */
  public void fill(double[] state) {
    for (int c = 0; c < components.length; c++) {
      Arrays.fill(components[c], 0, size, state[c]);
    }
  }
}
