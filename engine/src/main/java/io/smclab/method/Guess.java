package io.smclab.method;

import io.smclab.series.Series;
import io.smclab.series.StoredSeries;
import java.util.Arrays;

/** Chooses the rows from which a model guesses where an estimator should start. */
final class Guess {
  private Guess() {}

  static boolean isNeeded(Task task) {
    return Arrays.stream(task.start()).anyMatch(Double::isNaN);
  }

  /** An online method sees only the head, so that a longer series repeats a run on its start. */
  static StoredSeries rows(Task task, Series series) {
    if (series instanceof ReplayedHead replayed) {
      return replayed.head();
    }
    return task.method().isOnline(task) ? new ReplayedHead(series).head() : series.stored();
  }

  /** Revision 1 guessed from the first 2,000 rows, whatever the method and whatever they held. */
  static int revision(Task task, Series series) {
    if (series == null || !isNeeded(task) || series.length() <= ReplayedHead.ROWS) {
      return 1;
    }
    return task.method().isOnline(task) && rows(task, series).size() == ReplayedHead.ROWS ? 1 : 2;
  }
}
