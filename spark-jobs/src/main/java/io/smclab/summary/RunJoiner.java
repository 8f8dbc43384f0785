package io.smclab.summary;

import io.smclab.method.Estimate;
import io.smclab.method.Reference;
import io.smclab.store.CellEntry;
import io.smclab.store.RunResult;
import io.smclab.store.StoredEstimate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import scala.Tuple2;

/**
 * Reads stored runs in order of place, keeps one attempt at each, and gives it the references and
 * the baseline that come from other cells.
 */
final class RunJoiner implements Iterator<RunJoiner.Joined> {
  /**
   * A run, ready for the tables.
   *
   * @param baseline for each estimate, its counterpart or null; empty if the cell has no baseline
   */
  record Joined(int cell, int replication, RunResult run, List<StoredEstimate> baseline) {}

  private record Attempt(Layout.Position position, RunResult run) {}

  private final Layout layout;
  private final Iterator<Tuple2<Long, byte[]>> stored;
  private final Deque<Attempt> waiting = new ArrayDeque<>();
  private final Map<Integer, RunResult> partners = new HashMap<>();
  private final Map<Integer, Map<Group, StoredEstimate>> indexed = new HashMap<>();
  private Tuple2<Long, byte[]> ahead;
  private long round = -1;

  RunJoiner(Layout layout, Iterator<Tuple2<Long, byte[]>> stored) {
    this.layout = layout;
    this.stored = stored;
    advance();
  }

  private void advance() {
    ahead = stored.hasNext() ? stored.next() : null;
  }

  @Override
  public boolean hasNext() {
    return ahead != null || !waiting.isEmpty();
  }

  @Override
  public Joined next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    if (waiting.isEmpty()) {
      Attempt first = take();
      waiting.add(first);
      if (first.position().round() != round) {
        beginRound(first);
      }
    }
    Attempt attempt = waiting.remove();
    int cell = attempt.position().cell();
    RunResult run = referenced(cell, attempt.run());
    return new Joined(cell, attempt.position().replication(), run, baseline(cell, run));
  }

  private Attempt take() {
    long place = ahead._1();
    RunResult run = RunResult.decode(ahead._2());
    for (advance(); ahead != null && ahead._1() == place; advance()) {
      run = run.or(RunResult.decode(ahead._2()));
    }
    return new Attempt(layout.position(place), run);
  }

  // The needed runs may need each other, so all of them are read before any is joined.
  private void beginRound(Attempt first) {
    round = first.position().round();
    partners.clear();
    indexed.clear();
    while (ahead != null && isNeededNow(layout.position(ahead._1()))) {
      waiting.add(take());
    }
    waiting.forEach(attempt -> partners.put(attempt.position().cell(), attempt.run()));
  }

  private boolean isNeededNow(Layout.Position position) {
    return position.round() == round && layout.isNeeded(position.cell());
  }

  private RunResult referenced(int cell, RunResult run) {
    CellEntry entry = layout.cell(cell);
    if (entry.referenceValues() != null) {
      Reference values = Reference.values(entry.referenceValues());
      return with(run, e -> values.of(e.step(), e.quantity(), e.estimator()));
    }
    if (entry.referenceCell() == null) {
      return run;
    }
    int other = layout.index(entry.referenceCell());
    Map<Group, StoredEstimate> theirs = estimatesOf(other);
    return with(
        run,
        e -> {
          StoredEstimate match = theirs.get(Group.of(other, e));
          return match == null ? Double.NaN : match.value();
        });
  }

  private static RunResult with(RunResult run, ToDoubleFunction<StoredEstimate> reference) {
    return run.withEstimates(
        run.estimates().stream().map(e -> e.withReference(reference.applyAsDouble(e))).toList());
  }

  private Map<Group, StoredEstimate> estimatesOf(int cell) {
    return partners.containsKey(cell)
        ? indexed.computeIfAbsent(cell, c -> index(c, partners.get(c)))
        : Map.of();
  }

  private static Map<Group, StoredEstimate> index(int cell, RunResult run) {
    Map<Group, StoredEstimate> index = new HashMap<>();
    run.estimates().forEach(estimate -> index.put(Group.of(cell, estimate), estimate));
    return index;
  }

  /** Estimates pair on their step, but two final answers pair whatever their steps count. */
  private List<StoredEstimate> baseline(int cell, RunResult run) {
    String id = layout.cell(cell).baselineCell();
    if (id == null) {
      return List.of();
    }
    int other = layout.index(id);
    if (other == cell) {
      return run.estimates();
    }
    if (!partners.containsKey(other)) {
      return List.of();
    }
    Map<Group, StoredEstimate> theirs = index(other, referenced(other, partners.get(other)));
    long ownLast = lastStep(run);
    long theirLast = lastStep(partners.get(other));
    Map<String, Set<String>> offered = new HashMap<>();
    theirs.keySet().stream()
        .filter(group -> Estimate.locates(group.estimator()))
        .forEach(
            group ->
                offered
                    .computeIfAbsent(group.quantity(), q -> new HashSet<>())
                    .add(group.estimator()));
    return run.estimates().stream()
        .map(
            e ->
                theirs.get(
                    new Group(
                        other,
                        e.quantity(),
                        counterpart(e.estimator(), offered.get(e.quantity())),
                        e.step() == ownLast ? theirLast : e.step())))
        .toList();
  }

  /** A baseline with a single estimator of a quantity is the match for all the others. */
  private static String counterpart(String estimator, Set<String> offered) {
    return offered != null && offered.size() == 1 && Estimate.locates(estimator)
        ? offered.iterator().next()
        : estimator;
  }

  static long lastStep(RunResult run) {
    return run.estimates().stream().mapToLong(StoredEstimate::step).max().orElse(0);
  }
}
