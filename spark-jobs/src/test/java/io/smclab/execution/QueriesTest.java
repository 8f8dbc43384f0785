package io.smclab.execution;

import static org.assertj.core.api.Assertions.assertThat;

import io.smclab.store.ResultFolder;
import io.smclab.store.TableName;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class QueriesTest extends Workbench {
  private static final String LABEL = "=x'); drop table runs; --\"/../<b>|$_\\";
  private static final String HOSTILE =
      TOYS.replace("sweep:", "label: '" + LABEL.replace("'", "''") + "'\n    sweep:")
          + "name: ../../${x} 'y'\n";

  @Test
  void labelsAndFoldersWithQuotesSlashesOrSqlStayText() throws IOException {
    Path odd = home.resolve("it's a [1] {b}* %20 ${c}");
    run(HOSTILE, odd).expect(0);
    assertThat(ResultFolder.open(odd.toString()).rows(TableName.CELLS))
        .extracting(row -> row.text("label"))
        .containsExactly(LABEL, LABEL);
    String field = "\"'" + LABEL.replace("\"", "\"\"") + "\"";
    assertThat(smclab("summary", odd, "--format", "csv").expect(0).out())
        .contains("," + field + ",");
    assertThat(smclab("summary", odd, "--label", LABEL).expect(0).out()).contains(LABEL);
    assertThat(smclab("summary", odd, "--format", "markdown").expect(0).out())
        .contains("\\<b\\>\\|");
    assertThat(smclab("summary", odd, "--format", "latex").expect(0).out())
        .contains("\\begin{tabular}", "\\$\\_\\textbackslash{}", "$\\pm$");
    assertThat(
            smclab(
                    "sql",
                    odd,
                    "select label, -count(*) n from runs join cells using (cell) group by 1;",
                    "--format",
                    "csv")
                .expect(0)
                .out())
        .isEqualTo("label,n\n" + field + ",-24\n");
  }

  @Test
  void sqlExplainsMistakesAndOnlyReads() throws IOException {
    run(TOYS, out).expect(0);
    assertThat(smclab("sql", out, "describe summary").expect(0).out()).contains("mse_mcse");
    assertThat(smclab("sql", out, "select bais from summary").error(2)).contains("bais", "bias");
    assertThat(smclab("sql", out, "selct 1").error(2)).contains("selct");
    assertThat(smclab("sql", out, "select n / n_failed from summary").error(2))
        .contains("Division by zero");
    Map<Path, String> before = contents(out);
    assertThat(smclab("sql", out, "insert overwrite runs select * from runs limit 1").error(2))
        .contains("only reads");
    assertThat(contents(out)).isEqualTo(before);
  }

  @Test
  void summarySelectsRowsAndColumns() throws IOException {
    run(TOYS, out).expect(0);
    assertThat(smclab("summary", out).expect(0).out().lines()).hasSize(3);
    List<String> lines =
        smclab("summary", out, "--step", "all", "--columns", "mse", "--format", "csv")
            .expect(0)
            .out()
            .lines()
            .toList();
    assertThat(lines)
        .hasSize(5)
        .startsWith("label,sd,step,quantity,estimator,n,n_failed,mse,mse_mcse");
    assertThat(lines.get(1))
        .contains("," + value(out, "select mse from summary where sd = 1 and step = 1") + ",");
    assertThat(smclab("summary", out, "--columns", "bais").error(2)).contains("'bias'");
    assertThat(smclab("summary", out, "--quantity", "phi").error(2)).contains("phi");
    assertThat(smclab("summary", out, "--step", "9").error(2)).contains("--step all");
    assertThat(smclab("summary", home).error(2)).contains("not a result folder");
  }

  @Test
  void aLongVectorIsPrintedOnlyWhenAskedFor() throws IOException {
    run("methods: [{method: toy, fault: chatter, fault_rate: 1}]", out).expect(0);
    Answer answer = smclab("summary", out).expect(0);
    assertThat(answer.out().lines()).hasSize(2);
    assertThat(answer.err()).contains("Left out for their length: v;");
    assertThat(smclab("summary", out, "--quantity", "v").expect(0).out().lines()).hasSize(31);
    assertThat(smclab("summary", out, "--format", "csv").expect(0).out().lines()).hasSize(32);
  }

  @Test
  void aPartialFolderGivesTheSameAnswersAndSaysThatItIsPartial() throws IOException {
    run(TOYS, out).expect(0);
    String whole = smclab("summary", out, "--step", "all", "--format", "csv").expect(0).out();
    Files.delete(out.resolve("summary/part-00000.parquet"));
    Map<Path, String> before = contents(out);
    Answer partial = smclab("summary", out, "--step", "all", "--format", "csv").expect(0);
    assertThat(partial.out()).isEqualTo(whole);
    assertThat(partial.err()).contains("the folder is partial");
    Answer counted = smclab("sql", out, "select count(*) n from runs", "--format", "csv").expect(0);
    assertThat(counted.out()).isEqualTo("n\n24\n");
    assertThat(counted.err()).contains("the folder is partial");
    assertThat(contents(out)).isEqualTo(before);
  }
}
