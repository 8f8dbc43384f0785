package io.smclab.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BundledStudiesTest {
  private static final Pattern PUBLIC_SET = Pattern.compile("(?m)^[^#\n]+\\bname: *([\\w-]+)");

  static List<String> names() {
    return BundledStudies.names();
  }

  @Test
  void everyStudyOfTheRepositoryIsBundled() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("../studies"))) {
      assertThat(files.map(file -> file.getFileName().toString().replace(".yaml", "")))
          .containsExactlyInAnyOrderElementsOf(names())
          .contains("quickstart");
    }
  }

  @ParameterizedTest
  @MethodSource("names")
  void plansInFullAndQuick(String name) {
    assertThat(BundledStudies.summary(name)).isNotEmpty();
    StudyFile study = StudyFile.read(name);
    Plan full = withData(study, name).plan(Studies.CATALOG);
    Plan quick = withData(study.quick(), name).plan(Studies.CATALOG);
    assertThat(full.name()).isEqualTo(name);
    assertThat(cost(quick)).isLessThan(cost(full));
    assertThat(Studies.ids(Studies.plan(quick.yaml()))).isEqualTo(Studies.ids(quick));
  }

  private static StudyFile withData(StudyFile study, String name) {
    Matcher set = PUBLIC_SET.matcher(BundledStudies.text(name));
    if (!set.find()) {
      return study;
    }
    Path file = Path.of(System.getProperty("smclab.data", ""), set.group(1) + ".csv");
    assumeTrue(Files.exists(file), "needs " + file);
    return study.set("data.file=" + file);
  }

  private static double cost(Plan plan) {
    return plan.replications()
        * plan.cells().stream()
            .map(cell -> cell.task(Studies.CATALOG))
            .mapToDouble(task -> task.method().cost(task))
            .sum();
  }
}
