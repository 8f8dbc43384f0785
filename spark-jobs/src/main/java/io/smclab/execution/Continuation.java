package io.smclab.execution;

import io.smclab.store.CellEntry;
import io.smclab.store.Inventory;
import io.smclab.store.Manifest;
import io.smclab.store.ResultFolder;
import io.smclab.study.BadInputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Decides whether a study may carry on in a folder that an earlier command wrote. */
final class Continuation {
  private final ResultFolder folder;
  private final Manifest before;
  private final Manifest now;
  private final boolean hasRuns;
  private final Map<String, CellEntry> cells = new HashMap<>();
  private final Map<String, Integer> held = new HashMap<>();

  Continuation(ResultFolder folder, Manifest now, Inventory inventory) {
    this.folder = folder;
    this.before = folder.manifest();
    this.now = now;
    hasRuns = before.complete() || !inventory.keys().isEmpty();
    now.cells().forEach(cell -> cells.put(cell.id(), cell));
    Map<String, Integer> highest = new HashMap<>();
    for (String key : inventory.keys()) {
      highest.merge(
          key.substring(0, key.indexOf('-')),
          inventory.replications(key, verdict -> true).length() - 1,
          Math::max);
    }
    for (CellEntry cell : before.cells()) {
      int journalled = Math.min(cell.replications(), highest.getOrDefault(cell.id(), 0));
      held.put(cell.id(), before.complete() ? cell.replications() : journalled);
    }
  }

  /** The highest replication of a cell among the folder's results. */
  int held(String cell) {
    return held.getOrDefault(cell, 0);
  }

  /** Refuses to mix numbers that do not belong together. */
  void checkOrigin() {
    if (before.seed() != now.seed()) {
      throw refusal(
          "was made with seed " + before.seed() + ", and this study has seed " + now.seed());
    }
    if (before.numericsVersion() != now.numericsVersion()) {
      throw refusal(
          "was made by smclab "
              + before.smclabVersion()
              + " with numerics version "
              + before.numericsVersion()
              + ", and this smclab has numerics version "
              + now.numericsVersion());
    }
    if (!before.inputs().isEmpty()
        && Collections.disjoint(before.inputs().keySet(), now.inputs().keySet())) {
      throw refusal(
          "was made from another input: "
              + inputs(before)
              + ", and this study reads "
              + inputs(now));
    }
  }

  private static String inputs(Manifest manifest) {
    return manifest.inputs().isEmpty()
        ? "no file"
        : manifest.inputs().entrySet().stream()
            .map(input -> input.getValue() + " (checksum " + input.getKey().substring(0, 12) + ")")
            .collect(Collectors.joining(", "));
  }

  /** Refuses a study whose tables would lack results that the folder has. */
  void checkNothingIsLost(int mostReplications) {
    for (CellEntry old : before.cells()) {
      CellEntry cell = cells.get(old.id());
      if (held(old.id()) == 0) {
        continue;
      }
      if (cell == null) {
        throw loss(
            "has results for " + old.title() + ", a cell that this study lacks" + difference(old));
      }
      if (held(old.id()) > mostReplications) {
        throw loss(
            "has "
                + held(old.id())
                + " replications of "
                + old.title()
                + ", and this study asks for "
                + mostReplications);
      }
      Set<Long> steps = Set.copyOf(cell.steps());
      for (long step : old.steps()) {
        if (!steps.contains(step)) {
          throw loss(
              "has step " + step + " of " + old.title() + ", which this study does not record");
        }
      }
    }
  }

  /** The settings in which the most similar new cell differs. */
  private String difference(CellEntry old) {
    return now.cells().stream()
        .filter(cell -> cell.method().equals(old.method()))
        .map(cell -> changes(old, cell))
        .filter(changes -> !changes.isEmpty())
        .min(Comparator.comparingInt(List::size))
        .map(
            changes ->
                " (" + String.join("; ", changes.subList(0, Math.min(3, changes.size()))) + ")")
        .orElse("");
  }

  private static List<String> changes(CellEntry old, CellEntry cell) {
    return Stream.concat(old.settings().keySet().stream(), cell.settings().keySet().stream())
        .distinct()
        .filter(name -> !shown(old, name).equals(shown(cell, name)))
        .map(name -> name + " was " + shown(old, name) + ", is " + shown(cell, name))
        .toList();
  }

  private static String shown(CellEntry cell, String setting) {
    return String.valueOf(cell.settings().getOrDefault(setting, "not set"));
  }

  /** What the user should know of a continuation that is allowed. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    long remeasured =
        before.cells().stream()
            .filter(old -> held(old.id()) > 0 && cells.containsKey(old.id()))
            .filter(old -> !cells.get(old.id()).key().equals(old.key()))
            .count();
    if (remeasured > 0) {
      notes.add(
          "'record' or 'reference' has changed for "
              + remeasured
              + " cell(s), so their runs are measured anew; the estimates keep their values");
    }
    return notes;
  }

  /** Refuses to add runs from changed code, unless the user vouches for it. */
  void checkCode() {
    before
        .extensions()
        .forEach(
            (name, checksum) -> {
              if (!checksum.equals(now.extensions().getOrDefault(name, checksum)) && hasRuns) {
                throw new BadInputException(
                    folder.location()
                        + " was made with another version of the jar of "
                        + name
                        + "; choose another --out, or add --same-code if the change leaves its numbers as they were");
              }
            });
  }

  private BadInputException refusal(String reason) {
    return new BadInputException(folder.location() + " " + reason + "; choose another --out");
  }

  private BadInputException loss(String reason) {
    return new BadInputException(
        folder.location()
            + " "
            + reason
            + "; choose another --out, or add --prune to leave those results out of the tables");
  }
}
