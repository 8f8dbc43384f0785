package io.smclab.study;

import io.smclab.method.Schedule;
import io.smclab.settings.Names;
import io.smclab.settings.Range;
import io.smclab.settings.Setting;
import io.smclab.settings.SettingException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Resolves each cell's reference and baseline, which may be other cells. */
final class Links {
  private static final List<String> WORDS = List.of("truth", "exact", "none");
  private static final String ITERATIONS = "iterations";
  private static final Setting<Double> VALUE = Setting.real("reference", Range.ANY, "a value");

  private final Set<String> labels = new LinkedHashSet<>();
  private final Map<List<String>, List<Draft>> byLabelAndData = new HashMap<>();

  Links(List<Draft> drafts) {
    for (Draft draft : drafts) {
      labels.add(draft.label());
      byLabelAndData
          .computeIfAbsent(
              List.of(draft.label(), draft.core.dataSetting()), key -> new ArrayList<>())
          .add(draft);
    }
  }

  /** A cell that is referred to is made to record the steps of the one that refers to it. */
  CellReference reference(Draft draft) {
    Node node = draft.entry.inherited(Keys.REFERENCE).orElse(null);
    if (node == null) {
      return usual(draft);
    }
    if (node.isMap() && !node.entries().isEmpty()) {
      SortedMap<String, Double> values = new TreeMap<>();
      node.entries().forEach((quantity, value) -> addValues(quantity, List.of(), value, values));
      return new CellReference.Values(values);
    }
    if (node.isMap() || node.isList() || node.isNull()) {
      throw node.mistake(
          "reference must be truth, exact, none, a label, or values such as {phi: 0.9}; got "
              + node);
    }
    return switch (node.spelling()) {
      case "none" -> new CellReference.None();
      case "truth" -> truth(draft, node);
      case "exact" -> exact(draft, node);
      default -> otherCell(draft, node);
    };
  }

  private static CellReference usual(Draft draft) {
    return draft.core.data() instanceof CellData.Simulated
        ? new CellReference.Truth()
        : new CellReference.None();
  }

  private static void addValues(
      String quantity, List<String> indices, Node node, Map<String, Double> values) {
    if (!node.isList()) {
      values.put(
          indices.isEmpty() ? quantity : quantity + "[" + String.join(",", indices) + "]",
          node.as(VALUE));
    }
    for (int i = 0; i < node.items().size(); i++) {
      List<String> deeper = new ArrayList<>(indices);
      deeper.add(Integer.toString(i + 1));
      addValues(quantity, deeper, node.items().get(i), values);
    }
  }

  private static CellReference truth(Draft draft, Node node) {
    if (!draft.task.hasModel()
        || Arrays.stream(draft.task.setup().parameters()).allMatch(Double::isNaN)) {
      throw node.mistake(
          "'reference: truth' needs a model with 'parameters'; for real data use exact, a label or values");
    }
    return new CellReference.Truth();
  }

  private static CellReference exact(Draft draft, Node node) {
    String reason = "";
    try {
      if (draft.task.method().exactAnswer(draft.task).isPresent()) {
        return new CellReference.Exact();
      }
    } catch (SettingException e) {
      reason = " (" + e.getMessage() + ")";
    }
    throw node.mistake(
        "'reference: exact' cannot be had for '"
            + draft.label()
            + "': method '"
            + draft.task.method().name()
            + "' has no exact counterpart"
            + (draft.task.hasModel() ? " on model '" + draft.task.model().name() + "'" : "")
            + reason
            + "; use truth, a label or values, for the study or for this method alone");
  }

  private CellReference otherCell(Draft draft, Node node) {
    String label = node.spelling();
    if (!labels.contains(label)) {
      throw node.mistake(
          Names.unknown(
              Keys.REFERENCE, label, Stream.concat(WORDS.stream(), labels.stream()).toList()));
    }
    if (label.equals(draft.label())) {
      if (draft.entry.node().has(Keys.REFERENCE)) {
        throw node.mistake("'" + label + "' cannot be its own reference");
      }
      return usual(draft);
    }
    Draft other = partner(draft, label, axis -> axis.owner() != Axis.Owner.METHOD);
    if (other == null) {
      throw node.mistake(
          "'reference: "
              + label
              + "' must name one cell for each data setting, but the sweep gives '"
              + label
              + "' several");
    }
    if (!counted(draft).equals(counted(other)) && draft.task.lastStep() != other.task.lastStep()) {
      throw node.mistake(
          "'reference: "
              + label
              + "' is matched step by step, but its steps count "
              + counted(other)
              + " and those of '"
              + draft.label()
              + "' count "
              + counted(draft)
              + "; give '"
              + draft.label()
              + "' a reference of its own, such as exact");
    }
    if (!other.steps.equals(draft.steps)) {
      List<Long> both = Stream.concat(other.steps.stream(), draft.steps.stream()).toList();
      other.steps = Schedule.of(both, other.task.lastStep()).steps();
    }
    return new CellReference.OtherCell(label, other.core.id());
  }

  private static String counted(Draft draft) {
    return draft.entry.declares(ITERATIONS) && !draft.task.method().isOnline(draft.task)
        ? ITERATIONS
        : "observations";
  }

  /** The id of the cell that a draft is compared with. */
  String baseline(Draft draft, Node node) {
    String label = node.text(Keys.BASELINE);
    if (!labels.contains(label)) {
      throw node.mistake(Names.unknown(Keys.LABEL, label, labels));
    }
    Draft other = label.equals(draft.label()) ? draft : partner(draft, label, axis -> true);
    if (other == null) {
      throw node.mistake(
          "'baseline: "
              + label
              + "' gives no single cell to compare "
              + draft.title()
              + " with; sweep the baseline only over axes and values that the other methods share");
    }
    return other.core.id();
  }

  /** The label's one cell on the same data, or the one that agrees on the axes that may pair. */
  private Draft partner(Draft draft, String label, Predicate<Axis> mayPair) {
    List<Draft> cells =
        byLabelAndData.getOrDefault(List.of(label, draft.core.dataSetting()), List.of());
    if (cells.size() > 1) {
      Map<String, String> own = new HashMap<>();
      draft.point.forEach(
          (axis, value) -> own.put(axis.name(), Hashes.of(Arrays.asList(value.plain()))));
      cells = cells.stream().filter(cell -> agrees(cell, own, mayPair)).toList();
    }
    return cells.size() == 1 ? cells.get(0) : null;
  }

  private static boolean agrees(Draft cell, Map<String, String> values, Predicate<Axis> mayPair) {
    return cell.point.entrySet().stream()
        .filter(at -> mayPair.test(at.getKey()) && values.containsKey(at.getKey().name()))
        .allMatch(
            at ->
                values
                    .get(at.getKey().name())
                    .equals(Hashes.of(Arrays.asList(at.getValue().plain()))));
  }
}
