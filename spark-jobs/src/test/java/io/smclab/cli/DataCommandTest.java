package io.smclab.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataCommandTest {
  private static final String MODEL =
      " --model linear-gaussian --set parameters.phi=0.9 --set parameters.state_var=0.6 --set parameters.obs_var=1";

  @TempDir Path folder;

  @BeforeEach
  void useOwnCache() {
    System.setProperty("smclab.cache", folder.toString());
  }

  @AfterEach
  void forgetCache() {
    System.clearProperty("smclab.cache");
  }

  @Test
  void aSimulatedFileIsTheSeriesThatARunSimulates() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("y.csv"),
            Invocation.of("data simulate --length 50 --seed 7" + MODEL).result());
    String fit = "fit --method filter --format csv --seed 7" + MODEL;
    assertThat(Invocation.of(fit + " --data", file).result())
        .contains("loglik")
        .isEqualTo(Invocation.of(fit + " --set data.length=50").result());
  }

  @Test
  void simulatesStatesAndOtherReplications() {
    String first = Invocation.of("data simulate --length 2 --states" + MODEL).result();
    assertThat(first).startsWith("t,y,state\n1,").hasLineCount(3);
    assertThat(Invocation.of("data simulate --length 3 --states" + MODEL).result())
        .startsWith(first);
    assertThat(Invocation.of("data simulate --length 2 --states --replication 2" + MODEL).result())
        .isNotEqualTo(first);
  }

  @Test
  void refusesMistakes() throws IOException {
    assertThat(Invocation.of("data").refusal()).contains("list, get NAME or simulate");
    assertThat(Invocation.of("data simulate --length 0" + MODEL).refusal()).contains("--length");
    assertThat(Invocation.of("data simulate --length 5 --model linear-gaussian").refusal())
        .contains("phi");
    assertThat(Invocation.of("data get nil").refusal()).contains("did you mean 'nile'");
    assertThat(
            Invocation.of("data get nile --from", Files.writeString(folder.resolve("a"), "1"))
                .refusal())
        .contains("SHA-256");
    assertThat(Invocation.of("fit --method filter --set data.name=nile" + MODEL).refusal())
        .contains("smclab data get nile");
  }

  @Test
  void listsEverySetWithItsCredit() {
    assertThat(Invocation.of("data list").result())
        .contains("cascaded-tanks", "Schoukens", "no; smclab data get nile");
  }

  @Test
  void aSetInTheCacheIsReadByName() {
    Path nile = Path.of(System.getProperty("smclab.data", "data"), "nile.csv");
    assumeTrue(Files.exists(nile), "needs " + nile);
    assertThat(Invocation.of("data get nile --from", nile).result()).contains(folder.toString());
    assertThat(Invocation.of("fit --method filter --set data.name=nile" + MODEL).err())
        .contains("nile: column 'volume', 100 rows from 1871 to 1970");
  }
}
