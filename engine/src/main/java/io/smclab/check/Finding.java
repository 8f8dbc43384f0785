package io.smclab.check;

/**
 * What one check found.
 *
 * @param part the part of the model that was checked
 * @param verdict whether it is sound
 * @param detail what was compared, what is wrong, or why nothing could be checked
 */
public record Finding(String part, Verdict verdict, String detail) {
  /** The outcomes of a check. */
  public enum Verdict {
    /** No fault was found. */
    PASSED,
    /** The part is wrong. */
    FAILED,
    /** The model has no such part, or nothing to compare it with. */
    SKIPPED
  }
}
