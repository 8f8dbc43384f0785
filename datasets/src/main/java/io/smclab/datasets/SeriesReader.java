package io.smclab.datasets;

import io.smclab.series.Series;
import io.smclab.series.StoredSeries;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Reads the series that a {@link DataRequest} describes. */
public final class SeriesReader {
  /** Gives the bytes at a location, so that the caller decides which file systems there are. */
  @FunctionalInterface
  public interface Opener {
    /** Opens a value of {@code file}. The reader closes the stream. */
    InputStream open(String location) throws IOException;
  }

  private SeriesReader() {}

  /**
   * Reads a whole series, with its test record.
   *
   * @throws BadDataException if a file is unreadable, wrong or ambiguous
   */
  public static Dataset read(DataRequest request, Opener opener) {
    StoredSeries series = plain(request, opener);
    StoredSeries all =
        request.testRecord().map(test -> series.withTestRecord(plain(test, opener))).orElse(series);
    return new Dataset(all, request.source() + ": " + series.size() + " observations");
  }

  /**
   * Reads a series as it arrives. {@code notes} hears what is being read.
   *
   * @throws BadDataException here or from the cursor, if the input is wrong or ambiguous
   */
  public static Series stream(DataRequest request, InputStream in, Consumer<String> notes) {
    Dataset whole = read(request, location -> in);
    notes.accept(whole.description());
    return whole.series();
  }

  private static StoredSeries plain(DataRequest request, Opener opener) {
    try (InputStream in = opener.open(request.source())) {
      List<List<String>> rows =
          new String(in.readAllBytes(), StandardCharsets.UTF_8)
              .lines()
              .filter(line -> !line.isBlank())
              .map(line -> List.of(line.replace("\"", "").split(",", -1)))
              .toList();
      List<String> names = request.texts(DataKeys.COLUMN);
      if (names.isEmpty() || names.equals(List.of("all"))) {
        names = rows.get(0).stream().filter(name -> !name.matches("t|date|year")).toList();
      }
      return StoredSeries.of(
          names.stream()
              .map(name -> transformed(column(rows, name), request.transforms()))
              .toArray(double[][]::new),
          request.texts(DataKeys.INPUTS).stream()
              .map(name -> column(rows, name))
              .toArray(double[][]::new));
    } catch (IOException | IllegalArgumentException e) {
      throw new BadDataException(request.source() + ": " + e.getMessage(), e);
    }
  }

  private static double[] column(List<List<String>> rows, String name) {
    int c = rows.get(0).indexOf(name);
    if (c < 0) {
      throw new IllegalArgumentException("there is no column '" + name + "'");
    }
    return rows.stream()
        .skip(1)
        .mapToDouble(row -> row.get(c).matches("|NA") ? Double.NaN : Double.parseDouble(row.get(c)))
        .toArray();
  }

  private static double[] transformed(double[] raw, List<Transform> transforms) {
    double[] values = raw;
    for (Transform transform : transforms) {
      double[] v =
          transform.takesLog() ? Arrays.stream(values).map(StrictMath::log).toArray() : values;
      values = v;
      if (transform.takesDifference()) {
        double scale = transform == Transform.PERCENT_LOG_RETURNS ? 100 : 1;
        values = new double[v.length - 1];
        Arrays.setAll(values, t -> scale * (v[t + 1] - v[t]));
      } else if (transform.needsWholeSeries()) {
        double mean = Arrays.stream(v).sum() / v.length;
        double sd =
            Math.sqrt(Arrays.stream(v).map(x -> (x - mean) * (x - mean)).sum() / (v.length - 1));
        values =
            Arrays.stream(v)
                .map(x -> (x - mean) / (transform == Transform.DEMEAN ? 1 : sd))
                .toArray();
      }
    }
    return values;
  }
}
