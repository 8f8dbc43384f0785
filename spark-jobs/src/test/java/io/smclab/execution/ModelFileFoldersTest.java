package io.smclab.execution;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Result folders of model files. */
class ModelFileFoldersTest extends Workbench {
  @Test
  void aFolderKeepsTheTextAndRefusesOtherEquations() throws IOException {
    String study = herds();
    run(study, out).expect(0);
    assertThat(
            query(
                out,
                "select distinct model, model_options_k_upper, model_options_k, parameters_n_upper, parameters_n, parameters_σ from cells order by all"))
        .containsExactly(
            List.of("herd.ssm", 0.6, 0.5, 8.0, 5.0, 0.3),
            List.of("herd.ssm", 0.8, 0.5, 8.0, 5.0, 0.3));
    assertThat(smclab("summary", out, "--format", "csv").expect(0).out())
        .contains("model_options_k_upper", ",σ,", ",N,", ",n,", "state[λ]");
    assertThat(out.resolve("report.html")).content().contains("λ[t] ~ log_normal(log(N), sd = σ)");
    assertThat(run(study, out).expect(0).err()).contains("already has every run");

    Map<Path, String> before = contents(out);
    edit(home.resolve("herd.ssm"), "= 20", "= 21");
    assertThat(run(study, out, "--recompute").error(2))
        .contains("the equations of herd.ssm have changed");
    assertThat(contents(out)).isEqualTo(before);

    Object cell = value(out, "select cell from cells where label = 'if2'");
    assertThat(smclab("replay", out, cell, 2).expect(0).out()).contains("bit for bit");
    Files.delete(home.resolve("herd.ssm"));
    assertThat(smclab("replay", out, cell, 2).expect(0).out()).contains("bit for bit");
  }

  @Test
  @Tag("slow")
  void aRenamedFileWithOtherCommentsExtendsTheFolder() throws IOException {
    String study = herds();
    run(study, out, "--set", "replications=2").expect(0);
    edit(home.resolve("herd.ssm"), "# A herd", "\n\n#  Deer");
    Files.move(home.resolve("herd.ssm"), home.resolve("local-level.ssm"));
    String renamed = study.replace("herd.ssm", "local-level.ssm");
    assertThat(run(renamed, out).expect(0).err()).contains("has 8 of the 12 runs");
    assertThat(results(out)).isEqualTo(undisturbed(renamed));
    assertThat(out.resolve("manifest.json")).content().contains("Deer");

    String sql =
        "select distinct `parameters_σ`, parameters_n_upper from cells join summary using (cell) where quantity = 'σ'";
    assertThat(smclab("sql", out, sql, "--format", "csv").expect(0).out().lines())
        .containsExactly("parameters_σ,parameters_n_upper", "0.3,8.0");
  }
}
