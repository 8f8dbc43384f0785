package io.smclab.method;

import io.smclab.random.StreamKey;
import io.smclab.series.Series;
import io.smclab.settings.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** An exact answer that comes from running a task with no Monte Carlo error. */
final class RecordedAnswer implements ExactAnswer {
  private final Task exact;
  private final Function<List<Estimate>, Reference> reading;

  RecordedAnswer(Task exact, Function<List<Estimate>, Reference> reading) {
    this.exact = exact;
    this.reading = reading;
  }

  @Override
  public String key() {
    return exact.identity().toString();
  }

  // No study sets the exact task's settings, so a new default among them is new code.
  @Override
  public Map<String, Integer> revisions(Series series) {
    Map<String, Integer> revisions = new TreeMap<>(exact.revisions(series));
    for (Setting<?> setting : exact.settings().declared()) {
      Optional<?> value = exact.settings().find(setting);
      if (value.equals(setting.defaultValue()) && !value.equals(setting.firstDefault())) {
        revisions.put(
            "default " + setting.name() + ": " + value.map(String::valueOf).orElse(""), 2);
      }
    }
    return revisions;
  }

  @Override
  public Reference compute(Series series, Schedule schedule, Supervisor supervisor) {
    List<Estimate> estimates = new ArrayList<>();
    exact.run(
        series,
        StreamKey.of(0),
        Schedule.of(schedule.steps(), exact.lastStep()),
        new Supervisor() {
          @Override
          public void accept(Estimate estimate) {
            estimates.add(estimate);
          }

          @Override
          public void warn(String message) {
            supervisor.warn("exact reference: " + message);
          }

          @Override
          public void pulse() {
            supervisor.pulse();
          }
        });
    return reading.apply(estimates);
  }
}
