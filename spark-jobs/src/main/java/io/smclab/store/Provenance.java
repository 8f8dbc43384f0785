package io.smclab.store;

import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What a folder remembers of every model and method that has run in it, pruned ones included, by
 * part, such as {@code method boem}. A map that a manifest lacks is empty.
 *
 * @param defaults what its settings default to in this folder; null is a setting left open
 * @param jarRevisions raised each time that its cells are recomputed for a changed jar
 * @param modelFiles those of the present cells, by {@link CellEntry#model()}
 */
public record Provenance(
    SortedMap<String, SortedMap<String, Object>> defaults,
    SortedMap<String, Integer> jarRevisions,
    SortedMap<String, ModelText> modelFiles) {
  /**
   * A model file as it was when the study last ran.
   *
   * @param location as the folder's study has it
   * @param fingerprint a hash of its meaning
   */
  public record ModelText(String location, String fingerprint, String text) {}

  public Provenance {
    defaults = Objects.requireNonNullElseGet(defaults, TreeMap::new);
    jarRevisions = Objects.requireNonNullElseGet(jarRevisions, TreeMap::new);
    modelFiles = Objects.requireNonNullElseGet(modelFiles, TreeMap::new);
  }
}
