package io.smclab.method;

import io.smclab.model.Model;
import io.smclab.model.SimulatedSeries;
import io.smclab.series.Observation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;

/** The hidden states of a simulated series, at the steps where a run estimated them. */
final class TrueStates implements Reference {
  private record Target(int lead, int component) {}

  private final Map<String, Target> targets = new HashMap<>();
  private final TreeMap<Long, double[]> states = new TreeMap<>();

  TrueStates(Model model, SimulatedSeries series, List<Estimate> estimates) {
    for (int c = 0; c < model.stateSize(); c++) {
      targets.put(Estimate.STATE + model.stateSuffix(c), new Target(0, c));
      targets.put(Estimate.PREDICTED_STATE + model.stateSuffix(c), new Target(1, c));
    }
    TreeSet<Long> times = new TreeSet<>();
    for (Estimate estimate : estimates) {
      Target target = targets.get(estimate.quantity());
      if (target != null && estimate.step() >= 1 && estimate.step() <= series.length()) {
        times.add(estimate.step() + target.lead());
      }
    }
    if (!times.isEmpty()) {
      SimulatedSeries.Pass pass = series.open();
      Observation row = series.newObservation();
      for (long time : times) {
        while (row.time() < time) {
          pass.extend(row);
        }
        states.put(time, pass.state().clone());
      }
    }
  }

  @Override
  public double of(long step, String quantity, String estimator) {
    Target target = targets.get(quantity);
    double[] state = target == null ? null : states.get(step + target.lead());
    return state != null && Estimate.locates(estimator) ? state[target.component()] : Double.NaN;
  }
}
