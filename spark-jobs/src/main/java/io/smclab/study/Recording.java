package io.smclab.study;

import io.smclab.method.Schedule;
import io.smclab.settings.Range;
import io.smclab.settings.Setting;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;

/** The steps that {@code record} asks for. */
final class Recording {
  private static final String FORMS = "a list of steps, {every: K} or {log: COUNT}";
  private static final Setting<Long> STEP = Setting.integer("step", Range.atLeast(1), "a step");
  private static final Setting<Long> EVERY = Setting.integer("every", Range.atLeast(1), "the gap");
  private static final Setting<Long> LOG =
      Setting.integer("log", Range.closed(2, Limits.RECORDED_STEPS), "how many steps");

  private Recording() {}

  /** The steps up to {@code last}, in order, always with {@code last}. */
  static List<Long> steps(Optional<Node> record, long last) {
    return record
        .map(node -> Schedule.of(asked(node, last), last))
        .orElseGet(() -> Schedule.spread(last))
        .steps();
  }

  private static List<Long> asked(Node record, long last) {
    if (record.isList()) {
      return record.items().stream().map(item -> item.as(STEP)).toList();
    }
    record.refuseKeysOtherThan(List.of(EVERY.name(), LOG.name()), "key of record");
    if (record.entries().size() != 1) {
      throw record.mistake("record must be " + FORMS + "; got " + record);
    }
    if (record.has(LOG.name())) {
      long count = record.read(LOG).orElseThrow();
      return LongStream.range(0, count)
          .mapToObj(
              k -> Math.round(StrictMath.pow((double) last, (double) k / (double) (count - 1))))
          .toList();
    }
    long gap = record.read(EVERY).orElseThrow();
    long count = last / gap;
    if (count > Limits.RECORDED_STEPS) {
      throw record.mistake(
          Limits.exceeded("recorded steps in a run", (double) count, Limits.RECORDED_STEPS));
    }
    return LongStream.rangeClosed(1, count).mapToObj(k -> k * gap).toList();
  }
}
