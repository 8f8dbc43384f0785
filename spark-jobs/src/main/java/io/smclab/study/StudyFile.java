package io.smclab.study;

import io.smclab.method.Catalog;

/** A study as written, with any overrides. Every method throws {@link BadInputException}. */
public final class StudyFile {
  private StudyFile() {}

  /** Reads a local path, a Hadoop URI, or the name of a bundled study. */
  public static StudyFile read(String location) {
    throw new UnsupportedOperationException("study files are not read yet");
  }

  /** Parses a study. {@code origin} names it in messages; paths are from the working folder. */
  public static StudyFile parse(String yaml, String origin) {
    throw new UnsupportedOperationException("study files are not read yet");
  }

  /** The study with its {@code quick} block applied. */
  public StudyFile quick() {
    throw new UnsupportedOperationException("study files are not read yet");
  }

  /** The study with one {@code PATH=VALUE} applied. */
  public StudyFile set(String assignment) {
    throw new UnsupportedOperationException("study files are not read yet");
  }

  /** Checks the study, reads its data and spreads its sweeps. */
  public Plan plan(Catalog catalog) {
    throw new UnsupportedOperationException("study files are not read yet");
  }
}
