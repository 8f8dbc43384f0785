package io.smclab.store;

import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What a folder remembers of every model and method that has run in it, pruned ones included. Each
 * map is by part, such as {@code method boem}. One that a manifest lacks is empty.
 *
 * @param defaults what its settings default to in this folder; null is a setting left open
 * @param jarRevisions raised each time that its cells are recomputed for a changed jar
 */
public record Provenance(
    SortedMap<String, SortedMap<String, Object>> defaults,
    SortedMap<String, Integer> jarRevisions) {
  public Provenance {
    defaults = Objects.requireNonNullElseGet(defaults, TreeMap::new);
    jarRevisions = Objects.requireNonNullElseGet(jarRevisions, TreeMap::new);
  }
}
