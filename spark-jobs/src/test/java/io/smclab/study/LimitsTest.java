package io.smclab.study;

import static io.smclab.study.Studies.SMALL;
import static io.smclab.study.Studies.assertRefusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LimitsTest {
  private static String upTo(int count) {
    return IntStream.rangeClosed(1, count).boxed().toList().toString();
  }

  @Test
  void tooManyCellsAreRefusedBeforeTheyAreMade() {
    String axis = upTo(2000);
    assertRefusal(
            SMALL
                + "    sweep: {particles: "
                + axis
                + ", average_after: "
                + axis
                + ", block_scale: "
                + axis
                + "}\n")
        .contains("8,000,000,000 cells is above the limit of 100,000");
  }

  @Test
  void aLargeSweepIsPlanned() {
    Plan plan =
        Studies.plan(
            SMALL + "    sweep: {particles: " + upTo(50) + ", average_after: " + upTo(40) + "}\n");
    assertThat(Set.copyOf(Studies.ids(plan))).hasSize(2000);
  }

  @Test
  void tooManyRowsAreRefused() {
    assertRefusal(SMALL, "data.length=1e7", "record={every: 1}")
        .contains("10,000,000 recorded steps in a run is above the limit of 1,000,000");
    assertRefusal(SMALL, "replications=1e8", "record={every: 1}")
        .contains("rows of estimates is above the limit", "record fewer steps");
  }

  @Test
  void deepNestingIsRefused() {
    assertRefusal(SMALL + "record: " + "[".repeat(5000) + "]".repeat(5000))
        .contains("line 10: 33 levels of nesting is above the limit of 32");
  }

  @Test
  void aliasesCannotMultiplyAStudyWithoutBound() {
    StringBuilder yaml = new StringBuilder("a0: &a0 [1]\n");
    for (int level = 1; level < 10; level++) {
      yaml.append(
          "a" + level + ": &a" + level + " [" + ("*a" + (level - 1) + ", ").repeat(10) + "1]\n");
    }
    assertRefusal(yaml.toString())
        .contains("with aliases written out, is above the limit of 1,000,000");
  }

  @Test
  void aHugeFileIsRefused(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("s.yaml"), SMALL + "#".repeat(Limits.FILE_BYTES));
    assertThatThrownBy(() -> StudyFile.read(file.toString()))
        .hasMessageContaining("above the limit of 1,000,000 bytes");
  }
}
