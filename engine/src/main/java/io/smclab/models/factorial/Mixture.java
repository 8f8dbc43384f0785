package io.smclab.models.factorial;

import io.smclab.series.Observation;
import io.smclab.series.StoredSeries;
import java.util.stream.IntStream;

/** The observed channels, row by row. A channel that is missing beside observed ones is imputed. */
final class Mixture {
  private final double[][] rows;
  private final boolean[][] missing;
  private final boolean[] heard;
  private final int heardCount;

  Mixture(StoredSeries series) {
    rows = new double[series.size() + 1][series.width()];
    missing = new boolean[rows.length][series.width()];
    heard = new boolean[rows.length];
    Observation row = series.newObservation();
    for (int t = 1; t < rows.length; t++) {
      series.read(t, row);
      heard[t] = !row.isMissing();
      for (int d = 0; d < series.width(); d++) {
        missing[t][d] = Double.isNaN(row.values()[d]);
        rows[t][d] = missing[t][d] ? 0 : row.values()[d];
      }
    }
    heardCount = (int) IntStream.range(0, heard.length).filter(t -> heard[t]).count();
  }

  int length() {
    return rows.length - 1;
  }

  int channels() {
    return rows[0].length;
  }

  /** Whether any channel is observed at a time from 1. The other times weigh nothing. */
  boolean isHeard(int time) {
    return heard[time];
  }

  int heardCount() {
    return heardCount;
  }

  boolean isMissing(int time, int channel) {
    return missing[time][channel];
  }

  /** The observed and imputed values of one time, writable. */
  double[] row(int time) {
    return rows[time];
  }
}
