package io.smclab.model;

import io.smclab.series.Observation;
import java.util.function.Consumer;

/** What {@link Model#inspector} returns if it must be told where the series ends. */
public interface Inspector extends Consumer<Observation> {
  /** Called once, after the last observation. An endless stream never gets here. */
  void end();

  /** Tells a model's inspector of the end, if it is of the kind that wants to know. */
  static void end(Consumer<Observation> inspector) {
    if (inspector instanceof Inspector told) {
      told.end();
    }
  }

  @Override
  default Inspector andThen(Consumer<? super Observation> after) {
    Inspector first = this;
    return new Inspector() {
      @Override
      public void accept(Observation observation) {
        first.accept(observation);
        after.accept(observation);
      }

      @Override
      public void end() {
        first.end();
        if (after instanceof Inspector told) {
          told.end();
        }
      }
    };
  }
}
