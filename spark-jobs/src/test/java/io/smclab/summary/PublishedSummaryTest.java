package io.smclab.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.smclab.store.CellEntry;
import io.smclab.store.Row;
import io.smclab.store.SegmentDraft;
import io.smclab.store.StoredEstimate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** White and Royston's simulation of multiple imputation, against the summary by rsimsum. */
class PublishedSummaryTest {
  private static final double TRUTH = 0.5;

  /** The published figures have four decimals. */
  private static final double ROUNDING = 0.5e-4;

  private static List<String[]> read(String name) throws IOException {
    Path file = Path.of(System.getProperty("smclab.data", "data"), name);
    assumeTrue(Files.exists(file), "needs " + name + " in the folder smclab.data");
    return Files.readAllLines(file).stream().skip(1).map(line -> line.split(",", -1)).toList();
  }

  @Test
  void biasMseCoverageAndRelativePrecisionComeBackWithTheirStandardErrors(@TempDir Path folder)
      throws IOException {
    SegmentDraft runs = new SegmentDraft();
    for (String[] line : read("misim.csv")) {
      double value = Double.parseDouble(line[2]);
      runs.add(
          line[1] + "-key",
          Integer.parseInt(line[0]),
          Journals.run(
              new StoredEstimate(1, "b", "plain", value, Double.parseDouble(line[3]), TRUTH, 1)));
    }
    List<CellEntry> cells =
        Stream.of("MI_T", "CC", "MI_LOGT").map(id -> Journals.cell(id, 1000, null, "CC")).toList();
    Map<String, Row> summary =
        Journals.summary(folder, cells, runs).stream()
            .collect(Collectors.toMap(row -> row.text("cell"), row -> row));

    Map<String, String> columns =
        Map.of("bias", "bias", "mse", "mse", "cover", "coverage", "relprec", "relative_precision");
    List<String[]> published = read("misim-published.csv");
    assertThat(published).hasSize(21);
    for (String[] line : published) {
      Row row = summary.get(line[0]);
      double value = Double.parseDouble(line[2]);
      String column = columns.get(line[1]);
      double sd = Math.sqrt(row.number("variance"));
      double found =
          switch (line[1]) {
            case "empse" -> sd;
            case "modelse" -> row.number("rms_std_error");
            case "relerror" -> 100 * (row.number("rms_std_error") / sd - 1);
            default -> row.number(column);
          };
      assertThat(found).as("%s of %s", line[1], line[0]).isCloseTo(value, within(ROUNDING));
      if (column != null) {
        assertThat(row.number(column + "_mcse"))
            .as("the MCSE of %s of %s", line[1], line[0])
            .isCloseTo(Double.parseDouble(line[3]), within(ROUNDING));
      }
    }
  }
}
