package io.smclab.execution;

import io.smclab.method.Estimate;
import io.smclab.method.ExactAnswer;
import io.smclab.method.Method;
import io.smclab.method.Run;
import io.smclab.method.Task;
import io.smclab.settings.Range;
import io.smclab.settings.Setting;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A method whose defaults and code change from one release to the next, as a test decides. */
public final class Evolving implements Method {
  /** Release 2 has a new width, a depth that is left open, and a second quantity; 3 a new width. */
  static volatile int release;

  /** The revision of the code behind the kinds {@code flawed} and {@code exact}. */
  static volatile int flawedRevision;

  static volatile int exactRevision;

  private static final Setting<Long> WIDTH = Setting.integer("width", Range.ANY, "a number");
  private static final Setting<Long> DEPTH = Setting.integer("depth", Range.ANY, "another");
  private static final Setting<String> KIND =
      Setting.choice("kind", List.of("sound", "flawed", "exact"), "its code").orElse("sound");

  static void reset() {
    release = 1;
    flawedRevision = 1;
    exactRevision = 1;
  }

  @Override
  public String name() {
    return "evolving";
  }

  @Override
  public String description() {
    return "Its settings and its revision as digits, with a random fraction.";
  }

  @Override
  public Kind kind() {
    return Kind.STANDALONE;
  }

  @Override
  public List<Setting<?>> settings() {
    return release == 1
        ? List.of(WIDTH.orElse(1L), KIND)
        : List.of(WIDTH.orElse((long) release).formerly(1L), DEPTH.formerly(5L), KIND);
  }

  private static int revision(Task task) {
    return switch (task.settings().get(KIND)) {
      case "flawed" -> flawedRevision;
      case "exact" -> exactRevision;
      default -> 1;
    };
  }

  @Override
  public Map<String, Integer> revisions(Task task) {
    return Map.of("method evolving", revision(task));
  }

  @Override
  public Optional<ExactAnswer> exactAnswer(Task task) {
    return Optional.of(ExactAnswer.finalValuesOf(task.with(this, Map.of("kind", "exact"))));
  }

  @Override
  public void run(Run run) {
    Toy.RUNS.incrementAndGet();
    long depth = run.settings().find(DEPTH).orElse(release == 1 ? 5L : 9L);
    long digits = 100 * run.settings().get(WIDTH) + 10 * depth + revision(run.task());
    if (release > 1) {
      run.record(1, "extra", Estimate.PLAIN, 7);
    }
    run.record(1, "x", Estimate.PLAIN, digits + run.random().uniform());
  }
}
