package io.smclab.models.tanks;

import io.smclab.model.Cloud;

/**
 * The noise-free dynamics (Lindholm and Lindsten, eq. 15). Over one step, flow j carries k_j times
 * its drive, out of one tank or into one or both, so the model is a regression on the drives.
 */
record Flows(double sampleTime, double height) {
  /** The number of flows. Their coefficients k1 to k6 come first in theta. */
  static final int COUNT = 6;

  static final int OVERFLOW = 5;

  // The components of a state. The pump's voltage of one row acts on the next, so it is carried.
  static final int UPPER = 0;
  static final int LOWER = 1;
  static final int PUMP = 2;

  private static final double[][] DIRECTIONS = {{-1, -1, 0, 0, 1, 0}, {1, 1, -1, -1, 0, 1}};

  /** 1 if the flow fills the tank, -1 if it drains it, and otherwise 0. */
  static double direction(int tank, int flow) {
    return DIRECTIONS[tank][flow];
  }

  /** The water that stays in a tank. */
  double level(double state) {
    return Math.min(height, state);
  }

  /** Writes one flow's drive for every particle. */
  void drive(int flow, Cloud previous, double[] out) {
    double[] x = previous.component(flow == 4 ? PUMP : flow == 2 || flow == 3 ? LOWER : UPPER);
    for (int i = 0; i < previous.size(); i++) {
      out[i] =
          sampleTime
              * switch (flow) {
                case 0, 2 -> root(level(x[i]));
                case 1, 3 -> level(x[i]);
                case OVERFLOW -> spill(x[i]);
                default -> x[i];
              };
    }
  }

  /** Writes the means of the two tanks at the next step, for every particle. */
  void means(double[] k, Cloud previous, double[] upperMeans, double[] lowerMeans) {
    double[] uppers = previous.component(UPPER);
    double[] lowers = previous.component(LOWER);
    double[] pumps = previous.component(PUMP);
    for (int i = 0; i < previous.size(); i++) {
      double upper = level(uppers[i]);
      double lower = level(lowers[i]);
      double between = k[0] * root(upper) + k[1] * upper;
      double out = k[2] * root(lower) + k[3] * lower;
      lowerMeans[i] = lower + sampleTime * (between - out + k[OVERFLOW] * spill(uppers[i]));
      upperMeans[i] = upper + sampleTime * (k[4] * pumps[i] - between);
    }
  }

  private double spill(double state) {
    return Math.max(0, state - height);
  }

  // Noise can take a level below zero.
  private static double root(double level) {
    return Math.sqrt(Math.max(0, level));
  }
}
