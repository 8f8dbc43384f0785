package io.smclab.store;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongPredicate;

/** Which runs a journal holds, at a bit or two for each. */
public final class Inventory {
  private final List<Segment> segments = new ArrayList<>();
  private final Map<String, Map<Long, BitSet>> byVerdict = new HashMap<>();
  private final Map<String, Long> estimates = new HashMap<>();

  public Inventory(List<Segment> segments) {
    segments.forEach(this::add);
  }

  public void add(Segment segment) {
    segments.add(segment);
    for (Segment.Span span : segment.spans()) {
      byVerdict
          .computeIfAbsent(span.key(), key -> new HashMap<>())
          .computeIfAbsent(span.verdict(), verdict -> new BitSet())
          .set(span.first(), span.first() + span.count());
      estimates.merge(span.key(), span.estimates(), Long::sum);
    }
  }

  /** Notes that the runs of some files have been copied into one. */
  public void replace(Set<String> names, Segment merged) {
    segments.removeIf(segment -> names.contains(segment.name()));
    segments.add(merged);
  }

  public List<Segment> segments() {
    return Collections.unmodifiableList(segments);
  }

  /** The keys under which it has runs. */
  public Set<String> keys() {
    return Collections.unmodifiableSet(byVerdict.keySet());
  }

  /** The replications under a key that have an attempt with such a verdict. */
  public BitSet replications(String key, LongPredicate verdicts) {
    BitSet all = new BitSet();
    byVerdict
        .getOrDefault(key, Map.of())
        .forEach(
            (verdict, replications) -> {
              if (verdicts.test(verdict)) {
                all.or(replications);
              }
            });
    return all;
  }

  /** How many of a cell's replications have finished, well or not. */
  public int finished(CellEntry cell) {
    return count(cell, verdict -> true);
  }

  public int succeeded(CellEntry cell) {
    return count(cell, verdict -> verdict == RunResult.OK);
  }

  private int count(CellEntry cell, LongPredicate verdicts) {
    return replications(cell.key(), verdicts).get(1, cell.replications() + 1).cardinality();
  }

  /** About how many rows a cell has in {@code runs} and {@code estimates} together. */
  public long rows(CellEntry cell) {
    double share =
        finished(cell) / Math.max(1.0, replications(cell.key(), verdict -> true).cardinality());
    return finished(cell) + Math.round(share * estimates.getOrDefault(cell.key(), 0L));
  }
}
