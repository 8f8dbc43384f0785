package io.smclab.store;

import java.util.ArrayList;
import java.util.List;

/** Finished runs on their way to the journal. */
public final class SegmentDraft {
  private final List<Segment.Span> spans = new ArrayList<>();
  private final List<byte[]> records = new ArrayList<>();
  private long bytes;

  public void add(String key, int replication, RunResult result) {
    add(
        new Segment.Span(key, replication, 1, result.verdict(), result.estimates().size()),
        List.of(result.encode()));
  }

  void add(Segment.Span span, List<byte[]> encoded) {
    Segment.Span last = spans.isEmpty() ? null : spans.get(spans.size() - 1);
    if (last != null
        && last.key().equals(span.key())
        && last.verdict() == span.verdict()
        && last.first() + last.count() == span.first()) {
      spans.set(
          spans.size() - 1,
          new Segment.Span(
              last.key(),
              last.first(),
              last.count() + span.count(),
              last.verdict(),
              last.estimates() + span.estimates()));
    } else {
      spans.add(span);
    }
    for (byte[] record : encoded) {
      records.add(record);
      bytes += record.length;
    }
  }

  /** The memory that it holds, roughly. */
  public long bytes() {
    return bytes;
  }

  List<Segment.Span> spans() {
    return spans;
  }

  List<byte[]> records() {
    return records;
  }
}
