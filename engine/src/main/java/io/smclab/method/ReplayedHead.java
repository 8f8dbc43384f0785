package io.smclab.method;

import io.smclab.series.Observation;
import io.smclab.series.Series;
import io.smclab.series.StoredSeries;
import java.util.Optional;

/** A series that is read only once, with its beginning read ahead and then played again. */
final class ReplayedHead implements Series {
  /** The rows that are read ahead, counted from the first that is observed. */
  static final int ROWS = 2000;

  private final Cursor rest;
  private final StoredSeries head;
  private final Series source;
  private int counted;

  ReplayedHead(Series source) {
    this.source = source;
    rest = source.open();
    head = stored();
  }

  StoredSeries head() {
    return head;
  }

  @Override
  public long length() {
    return UNKNOWN_LENGTH;
  }

  @Override
  public int width() {
    return source.width();
  }

  @Override
  public int inputCount() {
    return source.inputCount();
  }

  @Override
  public Optional<StoredSeries> testRecord() {
    return source.testRecord();
  }

  @Override
  public Cursor open() {
    if (head == null) {
      return this::readAhead;
    }
    Cursor replay = head.open();
    return into -> replay.next(into) || rest.next(into);
  }

  private boolean readAhead(Observation into) {
    if (counted == ROWS || !rest.next(into)) {
      return false;
    }
    counted += counted > 0 || !into.isMissing() ? 1 : 0;
    return true;
  }
}
