package io.smclab.smoother;

import io.smclab.model.Cloud;

/**
 * Finds current particles of equal state, which have equal backward averages. With a finite state
 * this turns the N^2 sum into one of N times the number of states, and changes no bit.
 */
final class Twins {
  private static final int MOST_STATES = 32;

  private final int[] firsts = new int[MOST_STATES];
  private int count;
  private boolean found;

  /**
   * Copies an earlier twin's column of {@code rows} to a particle, if it has one. Call it for every
   * particle in order, and fill that column before the next call if it returns false.
   */
  boolean copy(Cloud cloud, int particle, double[][] rows) {
    if (particle == 0) {
      count = 0;
      found = false;
    }
    if (count == MOST_STATES && !found) {
      return false;
    }
    for (int j = 0; j < count; j++) {
      if (areEqual(cloud, firsts[j], particle)) {
        for (double[] row : rows) {
          row[particle] = row[firsts[j]];
        }
        found = true;
        return true;
      }
    }
    if (count < MOST_STATES) {
      firsts[count++] = particle;
    }
    return false;
  }

  private static boolean areEqual(Cloud cloud, int one, int other) {
    for (int c = 0; c < cloud.stateSize(); c++) {
      if (cloud.component(c)[one] != cloud.component(c)[other]) {
        return false;
      }
    }
    return true;
  }
}
