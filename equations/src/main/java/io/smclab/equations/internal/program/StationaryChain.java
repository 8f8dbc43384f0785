package io.smclab.equations.internal.program;

/**
 * The stationary chances of a finite chain, whose operands are its matrix row by row. This is the
 * state reduction of Grassmann, Taksar and Heyman (1985), which subtracts nothing and so stays
 * accurate for a chain that seldom moves. A state that cannot be left is reduced last.
 */
final class StationaryChain extends StationaryLaw {
  private static final double SUM_TOLERANCE = 1e-6;

  // The matrix, the chances, and the states in the order of their reduction.
  @Override
  int workLength(int d) {
    return d * d + 2 * d;
  }

  @Override
  boolean solve(Instruction instruction, Frame frame, int particle, double[] p) {
    int d = instruction.outs.length;
    int chances = d * d;
    int states = chances + d;
    for (int i = 0; i < d; i++) {
      double sum = 0;
      for (int j = 0; j < d; j++) {
        p[i * d + j] = frame.value(instruction.in[i * d + j], particle);
        sum += p[i * d + j] >= 0 ? p[i * d + j] : Double.NaN;
      }
      if (!(Math.abs(sum - 1) <= SUM_TOLERANCE)) {
        return false;
      }
      p[states + i] = i;
    }
    for (int last = d - 1; last > 0; last--) {
      double exit = exit(p, d, last);
      for (int other = 0; exit == 0 && other < last; other++) {
        double swapped = p[states + other];
        p[states + other] = p[states + last];
        p[states + last] = swapped;
        exit = exit(p, d, last);
      }
      if (exit == 0) {
        return false;
      }
      for (int i = 0; i < last; i++) {
        p[cell(p, d, i, last)] /= exit;
        for (int j = 0; j < last; j++) {
          p[cell(p, d, i, j)] += p[cell(p, d, i, last)] * p[cell(p, d, last, j)];
        }
      }
    }
    double total = 0;
    for (int j = 0; j < d; j++) {
      double chance = j == 0 ? 1 : 0;
      for (int i = 0; i < j; i++) {
        chance += p[chances + (int) p[states + i]] * p[cell(p, d, i, j)];
      }
      p[chances + (int) p[states + j]] = chance;
      total += chance;
    }
    for (int j = 0; j < d; j++) {
      p[chances + j] /= total;
    }
    return Double.isFinite(total);
  }

  private static double exit(double[] p, int d, int last) {
    double sum = 0;
    for (int j = 0; j < last; j++) {
      sum += p[cell(p, d, last, j)];
    }
    return sum;
  }

  private static int cell(double[] p, int d, int i, int j) {
    return d * (int) p[d * d + d + i] + (int) p[d * d + d + j];
  }

  @Override
  void write(Instruction instruction, Frame frame, int particle, double[] work) {
    int d = instruction.outs.length;
    for (int j = 0; j < d; j++) {
      frame.array(instruction.outs[j])[particle] = work[d * d + j];
    }
  }

  @Override
  String requirement() {
    return "rows of chances that sum to 1, and a state that can be reached from every other";
  }
}
