package io.smclab.study;

import static io.smclab.study.Studies.CATALOG;
import static io.smclab.study.Studies.SMALL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyFileTest {
  @TempDir Path folder;

  private Plan read(byte[] bytes) throws IOException {
    return StudyFile.read(Files.write(folder.resolve("my study.YML"), bytes).toString())
        .plan(CATALOG);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-32LE, true",
    "windows-1252, false"
  })
  void aFileIsReadAsWindowsSavesIt(String charset, boolean marked) throws IOException {
    String text = (marked ? "\uFEFF" : "") + ("# Cappé\n" + SMALL).replace("\n", "\r\n");
    Plan plan = read(text.getBytes(Charset.forName(charset)));
    assertThat(Studies.ids(plan)).containsExactly(Studies.cell(SMALL).id());
    assertThat(plan.name()).isEqualTo("my study");
  }

  @Test
  void aStudyCopiedFromAWebPageIsReadOrExplained() {
    Cell cell = Studies.cell(SMALL.replace("label: a", "label: 'a b'").replace(' ', '\u00A0'));
    assertThat(cell.id()).isEqualTo(Studies.cell(SMALL).id());
    assertThat(cell.label()).isEqualTo("a\u00A0b");
    Studies.assertRefusal("```yaml\n" + SMALL + "```\n")
        .contains("line 1: ", "remove the backticks");
  }

  @Test
  void aLabelInACodePageIsNotGuessed() {
    assertThatThrownBy(
            () -> read(SMALL.replace("label: a", "label: é").getBytes(StandardCharsets.ISO_8859_1)))
        .hasMessageContainingAll("line 8", "is not in UTF-8");
  }

  @Test
  void aDataFileIsFoundBesideTheStudy() throws IOException {
    Files.writeString(folder.resolve("a.csv"), "y\n1\n2\n3\n");
    Files.writeString(folder.resolve("b.csv"), "y\n4\n5\n");
    Plan plan =
        read(
            (SMALL.replace("{length: 1000}", "{column: y}") + "sweep: {data.file: [a.csv, b.csv]}")
                .getBytes(StandardCharsets.UTF_8));
    assertThat(Studies.titles(plan)).containsExactly("a (data_file=a.csv)", "a (data_file=b.csv)");
    assertThat(Studies.ids(Studies.plan(plan.yaml()))).isEqualTo(Studies.ids(plan));
  }

  @Test
  void aMissingStudyNamesTheNearestBundledOne() {
    assertThatThrownBy(() -> StudyFile.read("quikstart.yaml"))
        .hasMessageContaining("the nearest is 'quickstart'");
  }
}
