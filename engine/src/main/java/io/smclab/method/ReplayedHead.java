package io.smclab.method;

import io.smclab.series.Series;
import io.smclab.series.StoredSeries;
import java.util.Optional;

/** A series that can be read only once, with its beginning read ahead and then played again. */
final class ReplayedHead implements Series {
  private final Cursor rest;
  private final StoredSeries head;
  private final Series source;

  ReplayedHead(Series source, int count) {
    this.source = source;
    rest = source.open();
    head = Series.super.head(count);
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
      return rest; // the constructor is reading ahead
    }
    Cursor replay = head.open();
    return into -> replay.next(into) || rest.next(into);
  }
}
