package io.smclab.study;

import io.smclab.method.Catalog;
import io.smclab.method.Schedule;
import io.smclab.method.Task;
import io.smclab.random.StreamKey;
import io.smclab.series.Series;
import io.smclab.series.StoredSeries;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * One point of a sweep. It holds no data, and travels by Java serialization. One run is
 *
 * <pre>{@code
 * Task task = cell.task(catalog);
 * task.run(cell.series(task, r, plan.series()), cell.key(r), cell.schedule(), supervisor);
 * }</pre>
 */
public final class Cell implements Serializable {
  private static final long serialVersionUID = 1L;

  /** What determines the numbers. */
  record Core(String id, long seed, Recipe recipe, CellData data, String dataSetting)
      implements Serializable {}

  /** What is kept of the numbers, and what they are compared with. The baseline may be null. */
  record Measurement(List<Long> steps, CellReference reference, String baseline)
      implements Serializable {}

  /** How the cell appears in tables. */
  record Appearance(String label, Map<String, Object> columns, List<String> swept)
      implements Serializable {}

  private final Core core;
  private final Measurement measurement;
  private final Appearance appearance;

  Cell(Core core, Measurement measurement, Appearance appearance) {
    this.core = core;
    this.measurement = measurement;
    this.appearance = appearance;
  }

  /** Sixteen hexadecimal digits: a hash of all that determines the numbers, except the seed. */
  public String id() {
    return core.id();
  }

  /** The label of its method in the study. */
  public String label() {
    return appearance.label();
  }

  /** The model's name, unless the study has none. */
  public Optional<String> model() {
    return Optional.ofNullable(core.recipe().model());
  }

  /** The method's name. */
  public String method() {
    return core.recipe().method();
  }

  /** Its values for those of {@link Plan#columns()} that it has, defaults included. */
  public Map<String, Object> columns() {
    return Collections.unmodifiableMap(appearance.columns());
  }

  /** The names of its columns that are axes of a sweep, in the study's order. */
  public List<String> swept() {
    return appearance.swept();
  }

  /** The label and the swept values, such as {@code boem (particles=50)}. */
  public String title() {
    List<String> values = swept().stream().map(name -> name + "=" + columns().get(name)).toList();
    return values.isEmpty() ? label() : label() + " (" + String.join(", ", values) + ")";
  }

  /** Where its series come from. */
  public CellData data() {
    return core.data();
  }

  /** A hash shared by the cells that see the same series under the same model and parameters. */
  public String dataSetting() {
    return core.dataSetting();
  }

  /** What its errors are measured from. */
  public CellReference reference() {
    return measurement.reference();
  }

  /** The id of the cell that it is compared with in pairs. A cell of the baseline has its own. */
  public Optional<String> baseline() {
    return Optional.ofNullable(measurement.baseline());
  }

  /** The recorded steps in order. The last is the run's last. */
  public List<Long> steps() {
    return measurement.steps();
  }

  /** The recorded steps, as the engine takes them. */
  public Schedule schedule() {
    return Schedule.of(steps(), steps().get(steps().size() - 1));
  }

  /** Builds the task. Keep it for all the replications at hand. */
  public Task task(Catalog catalog) {
    return core.recipe().task(catalog);
  }

  /** The key of the method's randomness in a replication, counted from 1. */
  public StreamKey key(long replication) {
    return StreamKey.of(core.seed()).with("run").with(id()).with(replication);
  }

  /**
   * The series of a replication, or null if the study has no data.
   *
   * @param task this cell's task
   * @param loaded {@link Plan#series()}
   */
  public Series series(Task task, long replication, Map<String, StoredSeries> loaded) {
    if (data() instanceof CellData.Simulated simulated) {
      StreamKey key = dataKey(core.seed(), simulated.source(), simulated.fixed() ? 1 : replication);
      return task.setup().simulate(simulated.length(), key);
    }
    if (data() instanceof CellData.Loaded file) {
      return Objects.requireNonNull(loaded.get(file.checksum()), "the cell's series is not loaded");
    }
    return null;
  }

  static StreamKey dataKey(long seed, String source, long replication) {
    return StreamKey.of(seed).with("data").with(source).with(replication);
  }

  @Override
  public String toString() {
    return id() + " " + title();
  }
}
