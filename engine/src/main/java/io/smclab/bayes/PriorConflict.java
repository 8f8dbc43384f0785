package io.smclab.bayes;

import io.smclab.method.Run;
import io.smclab.method.Task;
import io.smclab.model.Prior;
import io.smclab.random.RandomStream;
import io.smclab.random.StreamKey;
import io.smclab.series.Series;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.hipparchus.special.Erf;

/**
 * Warns of default priors that the data contradict. Values are judged by their normal scores under
 * the prior, on which scale it is N(0, 1), and moves a posterior N(m, s^2) by about m s of its sd.
 */
final class PriorConflict {
  private static final double FAR = 3;
  private static final double NOTABLE_PULL = 0.25;
  private static final int MEDIAN_DRAWS = 101;

  private final Run run;
  private final Map<String, Prior> defaults = new HashMap<>();
  private final List<String> offScale = new ArrayList<>();

  /** A check for a run that has not begun to read a stream. */
  PriorConflict(Run run, JointPrior prior) {
    this.run = run;
    Task task = run.task();
    defaults.putAll(prior.byName());
    defaults.keySet().removeAll(Priors.given(task).keySet());
    // A flat prior contradicts nothing.
    defaults.values().removeIf(law -> law.isDirichlet() || law.spelling().containsKey("uniform"));
    // Where the likelihood is flat over all of a prior, the posterior stays there and shows
    // nothing.
    if (!defaults.isEmpty() && !Priors.areScaled(task) && task.length() != Series.UNKNOWN_LENGTH) {
      Priors.scaled(task, run.sample())
          .forEach(
              (name, scaled) -> {
                if (defaults.containsKey(name)
                    && Math.abs(score(defaults.get(name), median(scaled))) > FAR) {
                  offScale.add(name);
                }
              });
    }
  }

  private static double median(Prior prior) {
    RandomStream random = StreamKey.of(0).stream();
    return DoubleStream.generate(() -> prior.sample(random))
        .limit(MEDIAN_DRAWS)
        .sorted()
        .toArray()[MEDIAN_DRAWS / 2];
  }

  private static double score(Prior prior, double value) {
    return -Math.sqrt(2) * Erf.erfcInv(2 * prior.cumulative(value));
  }

  /** Judges the posterior. Draws of zero weight may hold anything. */
  void warn(double[][] thetas, double[] weights) {
    Task task = run.task();
    List<String> names =
        Arrays.stream(task.free().indices())
            .filter(element -> conflicts(element, thetas, weights))
            .mapToObj(element -> task.free().space().owner(element).name())
            .distinct()
            .toList();
    if (!names.isEmpty()) {
      run.warn(
          "the data conflict with the default prior of "
              + String.join(" and of ", names)
              + ", which may decide the answer: give your own under priors"
              + (offScale.isEmpty() ? "" : ", or set 'default_priors: scaled'"));
    }
  }

  private boolean conflicts(int element, double[][] thetas, double[] weights) {
    String name = run.task().free().space().owner(element).name();
    if (!defaults.containsKey(name)) {
      return false;
    }
    Moments scores = new Moments();
    for (int i = 0; i < thetas.length; i++) {
      if (weights[i] > 0) {
        scores.add(weights[i], score(defaults.get(name), thetas[i][element]), 0);
      }
    }
    double distance = Math.abs(scores.mean());
    return offScale.contains(name)
        || !Double.isFinite(distance)
        || (distance > FAR && distance * scores.sd() > NOTABLE_PULL);
  }
}
