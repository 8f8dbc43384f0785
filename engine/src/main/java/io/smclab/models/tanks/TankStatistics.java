package io.smclab.models.tanks;

import static io.smclab.models.tanks.Flows.COUNT;
import static io.smclab.models.tanks.Flows.LOWER;
import static io.smclab.models.tanks.Flows.UPPER;

import io.smclab.model.AdditiveFunctional;
import io.smclab.model.Cloud;
import io.smclab.model.Constraints;
import io.smclab.model.Step;
import io.smclab.model.Sums;
import io.smclab.numerics.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;

/**
 * The normal equations of the regression of both tanks' changes on the flows' drives, and their
 * solution (Lindholm and Lindsten, Appendix C). Sums 0 to 5 are the right-hand side.
 */
final class TankStatistics implements AdditiveFunctional {
  private static final int CHANGE_SQ = COUNT;
  private static final int OBS = CHANGE_SQ + 1;
  private static final int STARTS = OBS + 1;
  private static final int INITIAL = STARTS + 1;
  private static final int GRAM = INITIAL + 2;
  // Holds a combination of flows that the sums say nothing about, and moves no fixed point.
  private static final double DAMPING = 1e-12;

  private final Flows flows;
  private final double overflowPriorVariance;

  TankStatistics(Flows flows, double overflowPriorVariance) {
    this.flows = flows;
    this.overflowPriorVariance = overflowPriorVariance;
  }

  private static int gram(int i, int j) {
    return i < j ? gram(j, i) : GRAM + i * (i + 1) / 2 + j;
  }

  @Override
  public List<String> names() {
    List<String> names = new ArrayList<>();
    for (int i = 1; i <= COUNT; i++) {
      names.add("cross[" + i + "]");
    }
    names.addAll(List.of("change_sq", "obs", "starts", "first_upper", "first_lower"));
    for (int i = 1; i <= COUNT; i++) {
      for (int j = 1; j <= i; j++) {
        names.add("gram[" + i + "," + j + "]");
      }
    }
    return List.copyOf(names);
  }

  @Override
  public Count count(int index) {
    return index == OBS ? Count.OBSERVATIONS : Count.TRANSITIONS;
  }

  @Override
  public void add(Step step, Cloud previous, Cloud current, double[][] sums) {
    int n = current.size();
    for (int i = 0; i < COUNT; i++) {
      double[] drive = step.scratch(i, n);
      flows.drive(i, previous, drive);
      for (int j = 0; j <= i; j++) {
        double shared =
            Flows.direction(UPPER, i) * Flows.direction(UPPER, j)
                + Flows.direction(LOWER, i) * Flows.direction(LOWER, j);
        Kernels.addProduct(shared, drive, step.scratch(j, n), sums[gram(i, j)], n);
      }
    }
    double[] change = step.scratch(COUNT, n);
    for (int tank = UPPER; tank <= LOWER; tank++) {
      for (int p = 0; p < n; p++) {
        change[p] = current.component(tank)[p] - flows.level(previous.component(tank)[p]);
      }
      Kernels.addProduct(1, change, change, sums[CHANGE_SQ], n);
      for (int i = 0; i < COUNT; i++) {
        Kernels.addProduct(Flows.direction(tank, i), step.scratch(i, n), change, sums[i], n);
      }
    }
    for (int p = 0; !step.isMissing() && p < n; p++) {
      double error = step.y() - flows.level(current.component(LOWER)[p]);
      sums[OBS][p] += error * error;
    }
    if (step.isFirst()) {
      Kernels.linear(1, sums[STARTS], 1, sums[STARTS], n);
      Kernels.addScaled(1, previous.component(UPPER), sums[INITIAL + UPPER], n);
      Kernels.addScaled(1, previous.component(LOWER), sums[INITIAL + LOWER], n);
    }
  }

  void maximize(Sums sums, Constraints constraints, double[] theta) {
    if (sums.transitions() > 0) {
      regress(sums, constraints, theta);
      double squares = sums.get(CHANGE_SQ);
      for (int i = 0; i < COUNT; i++) {
        squares -= theta[i] * (sums.get(i) + unexplained(sums, theta, i));
      }
      constraints.assign(theta, CascadedTanks.STATE_VAR, squares / (2 * sums.transitions()));
    }
    if (sums.observations() > 0) {
      constraints.assign(theta, CascadedTanks.OBS_VAR, sums.get(OBS) / sums.observations());
    }
    for (int tank = UPPER; sums.get(STARTS) >= Double.MIN_NORMAL && tank <= LOWER; tank++) {
      constraints.assign(
          theta, CascadedTanks.INITIAL + tank, sums.get(INITIAL + tank) / sums.get(STARTS));
    }
  }

  // Solves for the change in the coefficients that are estimated and whose flows ran at all.
  private void regress(Sums sums, Constraints constraints, double[] theta) {
    int[] active =
        IntStream.range(0, COUNT)
            .filter(i -> constraints.isFree(i) && sums.get(gram(i, i)) >= Double.MIN_NORMAL)
            .toArray();
    if (active.length == 0) {
      return;
    }
    double[][] matrix = new double[active.length][active.length];
    double[] target = new double[active.length];
    for (int a = 0; a < active.length; a++) {
      int i = active[a];
      double ridge =
          i == Flows.OVERFLOW ? theta[CascadedTanks.STATE_VAR] / overflowPriorVariance : 0;
      Arrays.setAll(matrix[a], b -> sums.get(gram(i, active[b])));
      matrix[a][a] += ridge + DAMPING * matrix[a][a];
      target[a] = unexplained(sums, theta, i) - ridge * theta[i];
    }
    double[] change =
        new CholeskyDecomposition(new Array2DRowRealMatrix(matrix, false), 0, 0)
            .getSolver()
            .solve(new ArrayRealVector(target, false))
            .toArray();
    for (int a = 0; a < active.length; a++) {
      constraints.assign(theta, active[a], theta[active[a]] + change[a]);
    }
  }

  // The sum of one flow's drive times the residuals at theta.
  private static double unexplained(Sums sums, double[] theta, int flow) {
    double sum = sums.get(flow);
    for (int j = 0; j < COUNT; j++) {
      sum -= sums.get(gram(flow, j)) * theta[j];
    }
    return sum;
  }
}
