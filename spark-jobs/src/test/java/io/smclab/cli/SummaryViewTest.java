package io.smclab.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.smclab.execution.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SummaryViewTest {
  @ParameterizedTest
  @CsvSource({
    "0.123456, 0.0123, 0.123 ± 0.012",
    "0.123456, 0.0999, 0.12 ± 0.10",
    "-1234.5, 250, -1230 ± 250",
    "0.00001234, 0.0000005, 1.234e-5 ± 0.050e-5",
    "0.5, NaN, 0.5",
    "1, 0, 1",
    "2, Infinity, 2 ± Infinity"
  })
  void aMeasureIsShownToTheSecondDigitOfItsStandardError(double value, double mcse, String shown) {
    assertThat(SummaryView.figure(value, mcse)).hasToString(shown);
  }

  @Test
  void theProgressBarShowsFailuresAndTheTimeLeft() {
    assertThat(ProgressBar.line(new Progress.State(1200, 4000, 3, 0.25, 7260), 0.25))
        .isEqualTo(
            "[######------------------]  25%  1,200 of 4,000 runs, 3 failed, about 2 h 1 min left");
  }
}
