package io.smclab.series;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;

/** An immutable series held in memory, column by column. */
public final class StoredSeries implements Series, Serializable {
  private static final long serialVersionUID = 1L;

  private final double[][] values;
  private final double[][] inputs;
  private final StoredSeries testRecord;

  private StoredSeries(double[][] values, double[][] inputs, StoredSeries testRecord) {
    this.values = values;
    this.inputs = inputs;
    this.testRecord = testRecord;
  }

  /** A scalar series with no inputs. NaN marks a missing value. */
  public static StoredSeries of(double... values) {
    return of(new double[][] {values}, new double[0][]);
  }

  /**
   * A series with one array for each observed component and each input.
   *
   * @throws IllegalArgumentException if the lengths differ, a value is infinite or an input missing
   */
  public static StoredSeries of(double[][] values, double[][] inputs) {
    if (values.length == 0) {
      throw new IllegalArgumentException("a series needs at least one observed column");
    }
    int length = values[0].length;
    return new StoredSeries(
        checkedCopy("observation", values, length, v -> !Double.isInfinite(v)),
        checkedCopy("input", inputs, length, Double::isFinite),
        null);
  }

  private static double[][] checkedCopy(
      String kind, double[][] columns, int length, java.util.function.DoublePredicate valid) {
    for (int c = 0; c < columns.length; c++) {
      if (columns[c].length != length) {
        throw new IllegalArgumentException(
            kind
                + " column "
                + (c + 1)
                + " has "
                + columns[c].length
                + " values, but the first observation column has "
                + length);
      }
      for (int t = 0; t < length; t++) {
        if (!valid.test(columns[c][t])) {
          throw new IllegalArgumentException(
              kind + " column " + (c + 1) + " is " + columns[c][t] + " at step " + (t + 1));
        }
      }
    }
    return resized(columns, length);
  }

  static StoredSeries collect(Series source, int most) {
    int capacity = (int) Math.min(most, source.length() < 0 ? 1024 : source.length());
    double[][] values = new double[source.width()][capacity];
    double[][] inputs = new double[source.inputCount()][capacity];
    Observation row = source.newObservation();
    Cursor cursor = source.open();
    int count = 0;
    for (; count < most && cursor.next(row); count++) {
      if (count == capacity) {
        capacity = Math.multiplyExact(capacity, 2);
        values = resized(values, capacity);
        inputs = resized(inputs, capacity);
      }
      for (int c = 0; c < values.length; c++) {
        values[c][count] = row.values()[c];
      }
      for (int c = 0; c < inputs.length; c++) {
        inputs[c][count] = row.inputs()[c];
      }
    }
    return new StoredSeries(
        count == capacity ? values : resized(values, count),
        count == capacity ? inputs : resized(inputs, count),
        source.testRecord().orElse(null));
  }

  private static double[][] resized(double[][] columns, int length) {
    return Arrays.stream(columns)
        .map(column -> Arrays.copyOf(column, length))
        .toArray(double[][]::new);
  }

  /** The same series with a held-out record beside it. */
  public StoredSeries withTestRecord(StoredSeries test) {
    return new StoredSeries(values, inputs, test);
  }

  /** The length, as an {@code int}. */
  public int size() {
    return values[0].length;
  }

  /** A copy of one observed component. */
  public double[] column(int component) {
    return values[component].clone();
  }

  /** A copy of one input. */
  public double[] input(int index) {
    return inputs[index].clone();
  }

  /** Fills {@code into} with step {@code time}, counted from 1. */
  public void read(int time, Observation into) {
    into.time(time);
    for (int c = 0; c < values.length; c++) {
      into.values()[c] = values[c][time - 1];
    }
    for (int c = 0; c < inputs.length; c++) {
      into.inputs()[c] = inputs[c][time - 1];
    }
  }

  @Override
  public long length() {
    return size();
  }

  @Override
  public int width() {
    return values.length;
  }

  @Override
  public int inputCount() {
    return inputs.length;
  }

  @Override
  public Optional<StoredSeries> testRecord() {
    return Optional.ofNullable(testRecord);
  }

  @Override
  public StoredSeries head(int count) {
    return count >= size() ? this : collect(this, count);
  }

  @Override
  public Cursor open() {
    return new Cursor() {
      private int time;

      @Override
      public boolean next(Observation into) {
        if (time == size()) {
          return false;
        }
        read(++time, into);
        return true;
      }
    };
  }
}
