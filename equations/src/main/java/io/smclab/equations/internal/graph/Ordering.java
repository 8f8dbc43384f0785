package io.smclab.equations.internal.graph;

import io.smclab.equations.internal.syntax.Mistakes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** Sorts references so that each comes after those that it needs, and reports every cycle. */
abstract class Ordering {
  private static final int LONGEST_CYCLE_SHOWN = 8;

  private final Mistakes mistakes;

  Ordering(Mistakes mistakes) {
    this.mistakes = mistakes;
  }

  /** What an item needs. It is asked once for each. */
  abstract List<Node> needs(Node item);

  abstract String name(Node item);

  /** Where an item that needs others is defined. */
  abstract int place(Node item);

  // Depth first, with a stack of its own: a chain of equations may be thousands long.
  final List<Node> sort(List<Node> roots) {
    List<Node> sorted = new ArrayList<>();
    Map<Node, Integer> depths = new HashMap<>(); // on the path; or -1, once sorted
    List<Node> path = new ArrayList<>();
    List<Iterator<Node>> waiting = new ArrayList<>(List.of(roots.iterator()));
    while (!path.isEmpty() || waiting.get(0).hasNext()) {
      Iterator<Node> next = waiting.get(path.size());
      if (!next.hasNext()) {
        waiting.remove(path.size());
        Node done = path.remove(path.size() - 1);
        depths.put(done, -1);
        sorted.add(done);
        continue;
      }
      Node item = next.next();
      Integer depth = depths.putIfAbsent(item, path.size());
      if (depth == null) {
        path.add(item);
        waiting.add(needs(item).iterator());
      } else if (depth >= 0) {
        report(path.subList(depth, path.size()));
      }
    }
    return sorted;
  }

  private void report(List<Node> cycle) {
    List<String> names = new ArrayList<>();
    for (Node item : cycle.subList(1, Math.min(cycle.size(), LONGEST_CYCLE_SHOWN))) {
      names.add(name(item));
    }
    if (cycle.size() > LONGEST_CYCLE_SHOWN) {
      names.add("others");
    }
    names.add(name(cycle.get(0)));
    mistakes.add(
        place(cycle.get(0)),
        "a cycle: "
            + name(cycle.get(0))
            + " needs "
            + String.join(", which needs ", names)
            + "; write an earlier time for one of them, as in [t-1]");
  }
}
