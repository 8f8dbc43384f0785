package io.smclab.check;

import io.smclab.method.ModelSetup;
import io.smclab.model.Domain;
import io.smclab.model.FreeParameters;
import io.smclab.model.ParameterSpace;
import java.util.List;

/**
 * Where a model is checked. Values of 0 and 1 hide mistakes, such as a variance taken for an sd.
 */
final class TrialParameters {
  private TrialParameters() {}

  /** The setup's parameters, completed, and a second point nearby. */
  static List<double[]> around(ModelSetup setup) {
    ParameterSpace space = setup.model().parameters();
    double[] typical = space.typical();
    double[] theta = setup.parameters();
    for (int i = 0; i < theta.length; i++) {
      Domain domain = space.owner(i).domain();
      if (Double.isNaN(theta[i])) {
        theta[i] = domain == Domain.SIMPLEX ? typical[i] : domain.constrain(direction(i));
      }
    }
    return List.of(theta, moved(FreeParameters.all(space), theta));
  }

  /** Theta with each free element changed by a fraction of itself. A real zero stays. */
  static double[] moved(FreeParameters free, double[] theta) {
    double[] coordinates = free.unconstrain(theta);
    for (int k = 0; k < coordinates.length; k++) {
      coordinates[k] += direction(k) * (free.isLocation(k) ? 0.1 * coordinates[k] : 0.5);
    }
    double[] moved = theta.clone();
    free.constrain(coordinates, moved);
    return moved;
  }

  // Sizes from 0.5 to 1, all different, with alternating signs.
  private static double direction(int index) {
    return (index % 2 == 0 ? 1 : -1) * (0.5 + 0.5 * (((index + 1) * 0.6180339887) % 1));
  }
}
