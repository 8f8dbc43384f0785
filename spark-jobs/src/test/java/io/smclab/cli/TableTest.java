package io.smclab.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
  private static final Table TABLE =
      new Table("label", "state_var", "n")
          .row("a|b & 5%", -0.123456789, 20L)
          .row("=SUM(A1)", null, 3L);

  @Test
  void anAlignedTableHasItsNumbersOnTheRight() {
    assertThat(TABLE.lines(Table.Format.TABLE))
        .containsExactly(
            "label     state_var   n", "a|b & 5%   -0.12346  20", "=SUM(A1)              3");
  }

  @Test
  void csvKeepsEveryDigit() {
    assertThat(TABLE.lines(Table.Format.CSV))
        .containsExactly("label,state_var,n", "a|b & 5%,-0.123456789,20", "'=SUM(A1),,3");
    assertThat(Table.csvLine(List.of("transition[1,2]", "say \"x\"", "a\nb")))
        .isEqualTo("\"transition[1,2]\",\"say \"\"x\"\"\",\"a\nb\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"=1+1", "+1", "-1+2", "@SUM(A1)", "  =1", "\tx", "\rx", "\n=1"})
  void textInCsvIsNeverAFormula(String text) {
    assertThat(Table.csvLine(List.of(text))).matches("(?s)\"?'.*");
    assertThat(new Table(text).lines(Table.Format.CSV))
        .containsExactly(Table.csvLine(List.of(text)));
  }

  @Test
  void markdownEscapesItsOwnSigns() {
    assertThat(TABLE.lines(Table.Format.MARKDOWN))
        .containsExactly(
            "| label | state_var | n |",
            "|---|--:|--:|",
            "| a\\|b \\& 5% | -0.12346 | 20 |",
            "| =SUM(A1) |  | 3 |");
    assertThat(Table.markdownText("<b>_x_</b>")).isEqualTo("\\<b\\>\\_x\\_\\</b\\>");
  }

  @Test
  void latexEscapesItsOwnSigns() {
    assertThat(TABLE.lines(Table.Format.LATEX))
        .containsExactly(
            "\\begin{tabular}{lrr}",
            "\\hline",
            "label & state\\_var & n \\\\",
            "\\hline",
            "a$|$b \\& 5\\% & $-$0.12346 & 20 \\\\",
            "=SUM(A1) &  & 3 \\\\",
            "\\hline",
            "\\end{tabular}");
    assertThat(
            new Table("x")
                .row("\\input{f}")
                .row(new Table.Figure("1 ± 2"))
                .lines(Table.Format.LATEX))
        .contains("\\textbackslash{}input\\{f\\} \\\\", "1 $\\pm$ 2 \\\\");
  }

  @Test
  void latexNamesGreekLetters() {
    assertThat(new Table("x").row("λ_Σ").lines(Table.Format.LATEX))
        .contains("$\\lambda$\\_$\\Sigma$ \\\\");
  }

  @Test
  void textCannotMoveTheCursor() {
    assertThat(new Table("x").row("a\u001b[2J\nb").lines(Table.Format.TABLE))
        .containsExactly("x", "a [2J b");
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "100, 100",
    "99999.6, 100000",
    "1234567.8, 1234568",
    "1e9, 1e+09",
    "0.0001, 0.0001",
    "-0.00001230004, -1.23e-05",
    "-Infinity, -Infinity"
  })
  void numbersAreShort(double value, String shown) {
    assertThat(Table.number(value)).isEqualTo(shown);
  }

  @Property(seed = "1")
  void aNumberKeepsFiveDigits(@ForAll long bits) {
    double value = Double.longBitsToDouble(bits * 0x9E3779B97F4A7C15L);
    if (Math.abs(value) < 1e308) {
      assertThat(Double.parseDouble(Table.number(value)))
          .isCloseTo(value, within(5.001e-5 * Math.abs(value)));
    }
  }
}
