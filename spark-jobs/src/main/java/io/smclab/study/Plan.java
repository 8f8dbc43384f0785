package io.smclab.study;

import io.smclab.method.Catalog;
import io.smclab.series.StoredSeries;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * A study that has been checked and spread into cells. It stays on the driver.
 *
 * @param name the study's name: any text, so not a path as it stands
 * @param seed the root of every random stream
 * @param replications how many each cell gets, or at least gets if there is a precision
 * @param cells in the study's order, with distinct ids
 * @param columns every setting of any cell, in a stable order
 * @param inputs the series read from files, with distinct checksums
 * @param precision the rule that adds replications
 * @param baseline the label that the others are compared with; see {@link Cell#baseline()}
 * @param timeLimit the longest that one run may take
 * @param yaml the study after its overrides, with absolute paths. {@code StudyFile.parse(yaml,
 *     name).plan(catalog, defaults)} gives this plan again.
 */
public record Plan(
    String name,
    long seed,
    int replications,
    List<Cell> cells,
    List<Column> columns,
    List<InputSeries> inputs,
    Optional<Precision> precision,
    Optional<String> baseline,
    Optional<Duration> timeLimit,
    String yaml) {

  /** The loaded series by checksum, in a serializable map for {@link Cell#series}. */
  public Map<String, StoredSeries> series() {
    Map<String, StoredSeries> series = new TreeMap<>();
    inputs.forEach(input -> series.put(input.checksum(), input.series()));
    return series;
  }

  /** The plan of the same study with a folder's defaults, which is this one if they agree. */
  public Plan under(Defaults defaults, Catalog catalog) {
    boolean agree =
        cells.stream()
            .map(Cell::recipe)
            .allMatch(
                own -> own.keptDefaults(catalog).equals(own.under(defaults).keptDefaults(catalog)));
    if (agree) {
      return this;
    }
    Map<String, String> texts = new TreeMap<>();
    modelFiles().values().forEach(file -> texts.put(file.location(), file.text()));
    return StudyFile.parse(yaml, name).withModelTexts(texts).plan(catalog, defaults);
  }

  /** The model files of its cells, by {@link Cell#model()}. */
  public Map<String, ModelFile> modelFiles() {
    Map<String, ModelFile> files = new TreeMap<>();
    cells.stream()
        .filter(cell -> cell.recipe().file() != null)
        .forEach(cell -> files.put(cell.model().orElseThrow(), cell.recipe().file()));
    return files;
  }

  /** The defaults that its cells take and that are not today's, each in words. */
  public List<String> keptDefaults(Catalog catalog) {
    return cells.stream()
        .flatMap(cell -> cell.recipe().keptDefaults(catalog).stream())
        .distinct()
        .toList();
  }

  /** The cell with an id. */
  public Optional<Cell> cell(String id) {
    return cells.stream().filter(cell -> cell.id().equals(id)).findFirst();
  }
}
