package io.smclab.study;

import io.smclab.study.Node.Place;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What {@code --set} and the {@code quick} block do to a study. */
final class Overrides {
  /** Maps whose keys are alternatives, so that the quick block replaces rather than merges them. */
  private static final Pattern WHOLE = Pattern.compile("(.*\\.)?(record|reference|priors\\.[^.]+)");

  private static final List<String> SIMULATION = List.of(Keys.LENGTH.name(), Keys.FIXED.name());

  /** One {@code PATH=VALUE}. */
  record Assignment(String path, Node value) {
    static Assignment parse(String text) {
      Place place = Place.option("--set " + text);
      int split = text.indexOf('=');
      String value = text.substring(split + 1).strip();
      if (split < 1 || value.isEmpty()) {
        throw place.mistake(
            "write PATH=VALUE, as in data.length=1000; the value null removes a key");
      }
      return new Assignment(
          text.substring(0, split).strip(),
          "[{\"'".indexOf(value.charAt(0)) >= 0
              ? YamlReader.read(value, place)
              : new Node(Scalars.value(value), value, place));
    }
  }

  private Overrides() {}

  static Node quick(Node study) {
    if (!study.has(Keys.QUICK)) {
      throw new BadInputException(
          study.place().source()
              + " has no 'quick' block for --quick; shrink it with --set, as in --set replications=4");
    }
    Node changed = study;
    for (var leaf :
        KeyPath.flattened(study.section(Keys.QUICK), WHOLE.asMatchPredicate()).entrySet()) {
      changed = apply(changed, leaf.getKey(), leaf.getValue());
    }
    return changed;
  }

  static Node apply(Node study, String dotted, Node value) {
    KeyPath path = KeyPath.parse(dotted, study, value);
    Node changed = withoutAxes(study, path, value);
    if (!path.isInMethod()) {
      changed = put(forNewSource(changed, dotted, value), path.keys(), value);
    } else if (path.inner().isEmpty()) {
      changed = eachEntry(changed, path, entry -> value);
    } else {
      changed =
          eachEntry(
              changed,
              path,
              entry ->
                  put(withoutAxes(entry, new KeyPath(path.inner()), value), path.inner(), value));
    }
    if (value.isNull() && size(changed) == size(study)) {
      throw value.mistake("the study has no " + dotted + " to remove");
    }
    return changed;
  }

  // Maps are not counted, since a sweep's nested maps may have become dotted keys.
  private static long size(Node node) {
    return (node.isMap() ? 0 : 1)
        + Stream.concat(node.entries().values().stream(), node.items().stream())
            .mapToLong(Overrides::size)
            .sum();
  }

  private static Node eachEntry(Node study, KeyPath path, UnaryOperator<Node> change) {
    List<Node> entries =
        KeyPath.entries(study).stream()
            .map(entry -> path.reaches(KeyPath.labelOf(entry)) ? change.apply(entry) : entry)
            .filter(entry -> !entry.isNull())
            .toList();
    return study.with(
        Keys.METHODS, Node.ofList(entries, study.nearest(List.of(Keys.METHODS)).place()));
  }

  private static Node put(Node owner, List<String> keys, Node value) {
    boolean axis = keys.get(0).equals(Keys.SWEEP) && owner.has(Keys.SWEEP);
    return KeyPath.put(axis ? owner.with(Keys.SWEEP, Axis.flatSweep(owner)) : owner, keys, value);
  }

  // A sweep is applied last, so it would silently undo a value set on one of its axes.
  private static Node withoutAxes(Node owner, KeyPath target, Node value) {
    if (!owner.has(Keys.SWEEP)) {
      return owner;
    }
    Node sweep = Axis.flatSweep(owner);
    String path = String.join(".", target.keys());
    String everywhere = Keys.METHODS + ".*." + String.join(".", target.inner());
    for (String axis : List.copyOf(sweep.entries().keySet())) {
      boolean sameInSomeMethod =
          target.isInMethod()
              && axis.startsWith(Keys.METHODS + ".")
              && axis.endsWith("." + String.join(".", target.inner()));
      if (isUnder(axis, path) || (path.equals(everywhere) && sameInSomeMethod)) {
        sweep = sweep.without(List.of(axis));
      } else if (isUnder(path, axis) || (target.isInMethod() && isUnder(everywhere, axis))) {
        throw value.mistake(
            path + " is decided by the sweep over " + axis + "; change that axis instead");
      }
    }
    return sweep.entries().isEmpty()
        ? owner.without(List.of(Keys.SWEEP))
        : owner.with(Keys.SWEEP, sweep);
  }

  private static boolean isUnder(String path, String outer) {
    return path.equals(outer) || path.startsWith(outer + ".");
  }

  // Naming a source replaces the study's own, be that a simulation or a file.
  private static Node forNewSource(Node study, String path, Node value) {
    if (value.isNull() || !List.of("data.file", "data.name").contains(path)) {
      return study;
    }
    Node data =
        study.find(Keys.DATA).filter(Node::isMap).orElse(Node.ofMap(Map.of(), value.place()));
    List<String> written =
        data.entries().keySet().stream().filter(key -> isWritten(data, key)).toList();
    if (written.isEmpty() || !SIMULATION.containsAll(written)) {
      return study.with(Keys.DATA, data.without(List.of("file")));
    }
    // The parameters of the simulation are not the truth about a file, unless the user says so.
    Node moved = withoutTruth(study.with(Keys.DATA, data.without(written)));
    return eachEntry(
        moved, new KeyPath(List.of(Keys.METHODS, KeyPath.EVERY_METHOD)), Overrides::withoutTruth);
  }

  private static Node withoutTruth(Node owner) {
    return isWritten(owner, Keys.REFERENCE)
            && owner.entries().get(Keys.REFERENCE).spelling().equals("truth")
        ? owner.without(List.of(Keys.REFERENCE))
        : owner;
  }

  /** Whether a key comes from the file, rather than from {@code --set}. */
  private static boolean isWritten(Node map, String key) {
    return map.find(key).filter(node -> node.place().line() > 0).isPresent();
  }
}
