package io.smclab.execution;

/** Hears how a sweep is going. */
public interface Progress {
  /**
   * The runs that this command has to do.
   *
   * @param fraction of their expected time that has been spent
   * @param secondsLeft NaN until some run has been timed
   */
  record State(long done, long total, long failed, double fraction, double secondsLeft) {}

  /** Called many times a second. */
  void update(State state);

  /** Something that the user should know. */
  void note(String message);
}
