package io.smclab.study;

import io.smclab.settings.Names;
import java.util.ArrayList;
import java.util.List;

/**
 * One key that a sweep varies.
 *
 * @param name the key as the sweep spells it
 * @param owner what it is a key of
 * @param keys its path in the study or in the method's entry
 * @param values at least one
 */
record Axis(String name, Owner owner, List<String> keys, List<Node> values) {
  /** Where an axis was written, and what it changes. */
  enum Owner {
    STUDY,
    METHOD_FROM_STUDY,
    METHOD
  }

  /** The sweep of a study or of an entry, with nested maps written as dotted keys. */
  static Node flatSweep(Node owner) {
    Node sweep = owner.section(Keys.SWEEP);
    return Node.ofMap(KeyPath.flattened(sweep, path -> false), sweep.place());
  }

  /** The study's axes that concern a method, and then the method's own. */
  static List<Axis> of(Node study, Node entry) {
    List<Axis> axes = new ArrayList<>();
    flatSweep(study)
        .entries()
        .forEach(
            (name, values) -> {
              KeyPath path = KeyPath.parse(name, study, values);
              if (!path.isInMethod()) {
                checkStudyKey(path.keys().get(0), values);
                axes.add(checked(name, Owner.STUDY, path.keys(), values));
              } else if (path.reaches(KeyPath.labelOf(entry))) {
                axes.add(checked(name, Owner.METHOD_FROM_STUDY, path.inner(), values));
              }
            });
    flatSweep(entry)
        .entries()
        .forEach(
            (name, values) ->
                axes.add(checked(name, Owner.METHOD, List.of(name.split("\\.", -1)), values)));
    return axes;
  }

  private static void checkStudyKey(String key, Node values) {
    if (!Keys.SWEEPABLE.contains(key)) {
      throw values.mistake(
          "the study's sweep cannot vary '"
              + key
              + "'; its axes start with one of "
              + String.join(", ", Keys.SWEEPABLE)
              + " (nearest: '"
              + Names.nearest(key, Keys.SWEEPABLE).orElseThrow()
              + "'), as in parameters.phi, and a method's setting goes in that method's own sweep");
    }
  }

  private static Axis checked(String name, Owner owner, List<String> keys, Node values) {
    if (owner != Owner.STUDY && (keys.isEmpty() || Keys.OF_ENTRY.contains(keys.get(0)))) {
      throw values.mistake(
          "'" + name + "' cannot be swept; give each value its own entry under 'methods'");
    }
    if (values.items().isEmpty()) {
      throw values.mistake(
          "the sweep over " + name + " needs a list of values, such as [1, 2]; got " + values);
    }
    return new Axis(name, owner, keys, values.items());
  }

  // An axis is a key of every cell's point, so its values stay out of the hash.
  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Axis axis && name.equals(axis.name) && owner == axis.owner;
  }

  String path() {
    return String.join(".", keys);
  }

  /** Every combination, as an index into each axis, with the last axis changing fastest. */
  static List<int[]> points(List<Axis> axes) {
    List<int[]> points = new ArrayList<>();
    int count = (int) size(axes);
    for (int number = 0; number < count; number++) {
      int[] point = new int[axes.size()];
      int rest = number;
      for (int a = axes.size() - 1; a >= 0; a--) {
        point[a] = rest % axes.get(a).values().size();
        rest /= axes.get(a).values().size();
      }
      points.add(point);
    }
    return points;
  }

  static double size(List<Axis> axes) {
    return axes.stream().mapToDouble(axis -> axis.values().size()).reduce(1, (a, b) -> a * b);
  }
}
