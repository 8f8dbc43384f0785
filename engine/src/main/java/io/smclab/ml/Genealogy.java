package io.smclab.ml;

import com.google.auto.service.AutoService;
import io.smclab.filter.Collapse;
import io.smclab.filter.Filters;
import io.smclab.filter.ParticleFilter;
import io.smclab.filter.Weights;
import io.smclab.method.Estimate;
import io.smclab.method.Method;
import io.smclab.method.Run;
import io.smclab.method.Task;
import io.smclab.model.Step;
import io.smclab.series.Observation;
import io.smclab.series.StoredSeries;
import io.smclab.settings.Setting;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The method {@code genealogy}: how fast the paths of a particle filter coalesce. */
@AutoService(Method.class)
public final class Genealogy implements Method {
  /** The method. */
  public Genealogy() {}

  @Override
  public String name() {
    return "genealogy";
  }

  @Override
  public String description() {
    return "Path degeneracy: how many particles of each step are ancestors of a final one";
  }

  @Override
  public Kind kind() {
    return Kind.EVALUATOR;
  }

  @Override
  public List<Setting<?>> settings() {
    return List.of(
        Filters.PARTICLE_FILTER, Filters.PARTICLES, Filters.RESAMPLING, Filters.ESS_THRESHOLD);
  }

  @Override
  public void check(Task task) {
    Filters.check(task);
  }

  @Override
  public long lastStep(Task task) {
    return task.length();
  }

  @Override
  public double cost(Task task) {
    return 3 * memory(task);
  }

  @Override
  public double memory(Task task) {
    return task.length() * (50.0 + Integer.BYTES * task.settings().get(Filters.PARTICLES));
  }

  @Override
  public void run(Run run) {
    StoredSeries series = run.stored();
    int[][] parents = parents(run, series);
    int[] counts = new int[series.size() + 1];
    int[] survivors = IntStream.range(0, run.settings().count(Filters.PARTICLES)).toArray();
    for (int t = series.size(); t >= 1; t--) {
      int[] links = parents[t];
      counts[t] = survivors.length;
      survivors = Arrays.stream(survivors).map(i -> links[i]).distinct().toArray();
    }
    for (int t = 1; t <= series.size(); t++) {
      if (run.wants(t)) {
        run.record(t, "ancestors", Estimate.PLAIN, counts[t]);
      }
    }
  }

  private static int[][] parents(Run run, StoredSeries series) {
    int particles = run.settings().count(Filters.PARTICLES);
    ParticleFilter filter = Filters.particleFilter(run.task(), particles);
    Collapse collapse = new Collapse();
    collapse.watch(filter);
    Step step = new Step(run.task().model(), run.random());
    step.parameters(run.task().parameters());
    step.start();
    Observation row = series.newObservation();
    int[][] parents = new int[series.size() + 1][];
    for (int t = 1; t <= series.size(); t++) {
      series.read(t, row);
      step.advance(row);
      Weights.requirePossible(step, filter.advance(step));
      parents[t] = Arrays.copyOf(filter.ancestors(), particles);
      run.pulse();
    }
    collapse.warn(run, "many more particles");
    return parents;
  }
}
