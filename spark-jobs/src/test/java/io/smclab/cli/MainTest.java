package io.smclab.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.smclab.method.Catalog;
import io.smclab.method.Method;
import io.smclab.model.Model;
import io.smclab.study.BundledStudies;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class MainTest {
  static Set<String> commands() {
    return Main.commandLine("").getSubcommands().keySet();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyCommandHasHelpWithExamples(String command) {
    assertThat(Invocation.of("--help").result()).contains("\n  " + command + " ");
    assertThat(Invocation.of(command + " --help").result())
        .contains("Usage: smclab " + command, "Examples:")
        .isEqualTo(Invocation.of("help " + command).result());
  }

  @Test
  void noCommandShowsTheHelpAndFails() {
    Invocation bare = Invocation.of("");
    assertThat(bare.status()).isEqualTo(2);
    assertThat(bare.err()).contains("Usage: smclab");
  }

  @Test
  void theVersionNamesTheNumerics() {
    assertThat(Invocation.of("--version").result())
        .matches("smclab \\d+\\.\\d+\\.\\d+\\Rnumerics version \\d+, kernels \\S+\\R");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          rnu quickstart | did you mean 'run'?
          help sumary | did you mean 'summary'?
          study.yaml | as in: smclab run study.yaml
          run | Missing required parameter
          run quickstart --quik | did you mean '--quick'?
          run quickstart --set seed=1 replications=2 | each PATH=VALUE needs its own --set
          run quickstart --set methods.p-boem.partcles=5 | did you mean 'particles'?
          run quickstart --conf master=local | a Spark setting starts with 'spark.'
          run quickstart --jars absent.jar | there is no file absent.jar
          list beom | did you mean 'boem'?
          """)
  void aMistakeOnTheCommandLineIsNamed(String words, String advice) {
    assertThat(Invocation.of(words).refusal()).contains(advice);
  }

  @Test
  void aMistakeInAStudyLeavesNoFolder(@TempDir Path folder) throws IOException {
    Path study =
        Files.writeString(
            folder.resolve("s.yaml"),
            BundledStudies.text("quickstart").replace("smoother:", "smother:"));
    assertThat(Invocation.of("run", study, "--out", folder.resolve("out")).refusal())
        .startsWith("error: " + study + ", line ")
        .contains("did you mean 'smoother'?");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void listShowsEveryDeclaration() {
    Catalog catalog = Catalog.load(getClass().getClassLoader());
    String overview = Invocation.of("list").result();
    for (Method method : catalog.methods()) {
      assertThat(overview).contains(method.description());
      String page = Invocation.of("list", method.name()).result();
      method
          .settings()
          .forEach(setting -> assertThat(page).contains(setting.name() + ": ", setting.help()));
    }
    for (Model model : catalog.models()) {
      assertThat(overview).contains(model.description());
      String page = Invocation.of("list", model.name()).result();
      model.options().forEach(option -> assertThat(page).contains(option.help()));
    }
  }

  @Test
  void listPrintsEveryStudyAsItIs() {
    for (String name : BundledStudies.names()) {
      assertThat(Invocation.of("list", name).result()).isEqualTo(BundledStudies.text(name));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "smclab su, summary",
    "smclab fit --model stoch, stochastic-volatility",
    "smclab run quicks, quickstart",
    "smclab run quickstart --dry, --dry-run"
  })
  void bashCompletes(String typed, String expected, @TempDir Path folder) throws Exception {
    Files.writeString(folder.resolve("script"), Invocation.of("completion").result());
    String press =
        "source ./script; COMP_LINE=$0; COMP_WORDS=($0); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _complete_smclab; echo \"${COMPREPLY[@]}\"";
    Process bash =
        new ProcessBuilder("bash", "-c", press, typed).directory(folder.toFile()).start();
    assertThat(new String(bash.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip())
        .isEqualTo(expected);
  }
}
