package io.smclab.testing;

import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.hipparchus.optim.nonlinear.scalar.noderiv.SimplexOptimizer;

/** Conditioning on a centred Gaussian vector y, from its whole covariance matrix. */
public final class DenseRegression {
  private final DecompositionSolver solver;
  private final RealVector solved;
  private final double logLikelihood;

  /** The covariance is given by the indices of two elements of y. */
  public DenseRegression(ToDoubleBiFunction<Integer, Integer> covariance, double... y) {
    RealMatrix matrix = MatrixUtils.createRealMatrix(y.length, y.length);
    for (int s = 0; s < y.length; s++) {
      for (int t = 0; t < y.length; t++) {
        matrix.setEntry(s, t, covariance.applyAsDouble(Math.max(s, t), Math.min(s, t)));
      }
    }
    CholeskyDecomposition factors = new CholeskyDecomposition(matrix);
    solver = factors.getSolver();
    solved = solver.solve(new ArrayRealVector(y));
    logLikelihood =
        -(mean(y) + Math.log(factors.getDeterminant()) + y.length * Math.log(2 * Math.PI)) / 2;
  }

  /** log p(y). */
  public double logLikelihood() {
    return logLikelihood;
  }

  /** The mean, given y, of a centred variable that has these covariances with y. */
  public double mean(double[] covariances) {
    return solved.dotProduct(new ArrayRealVector(covariances));
  }

  /** How much of that variable's variance y explains. */
  public double explained(double[] covariances) {
    RealVector vector = new ArrayRealVector(covariances);
    return solver.solve(vector).dotProduct(vector);
  }

  /** A maximiser by the simplex method, which shares nothing with the engine's own. */
  public static double[] argmax(ToDoubleFunction<double[]> function, double... start) {
    // A second search, since a simplex also stops when it straddles the top.
    double[] best = start;
    for (double side : new double[] {0.5, 0.013}) {
      best =
          new SimplexOptimizer(1e-15, 1e-12)
              .optimize(
                  new MaxEval(5000),
                  new ObjectiveFunction(function::applyAsDouble),
                  GoalType.MAXIMIZE,
                  new InitialGuess(best),
                  new NelderMeadSimplex(start.length, side))
              .getPoint();
    }
    return best;
  }
}
