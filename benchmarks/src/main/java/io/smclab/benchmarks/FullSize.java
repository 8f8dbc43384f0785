package io.smclab.benchmarks;

import io.smclab.random.StreamKey;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** One run of {@code smc2-fw} at the paper's size, against the bare filter. */
@Command(
    name = "full-size",
    description = "Runs smc2-fw with 10,000 x 1,000 particles and window 500, in a 1 GB heap.")
final class FullSize implements Runnable {
  private static final int PARTICLES = 1000;

  @Option(names = "--length", description = "observations (default: ${DEFAULT-VALUE})")
  private int length = 10_000;

  @Override
  public void run() {
    double before = LocalLevelRun.bareFilter(PARTICLES);
    List<LocalLevelRun.Mark> marks =
        LocalLevelRun.run(
            "smc2-fw",
            Map.of("theta_particles", 10_000, "particles", PARTICLES, "window_length", 500),
            length,
            length,
            StreamKey.of(1));
    double bare = (before + LocalLevelRun.bareFilter(PARTICLES)) / 2;
    LocalLevelRun.Mark end = marks.get(0);
    double cost = end.seconds() * 1e9 / (double) end.particleSteps();
    Benchmarks.print(
        "%d observations in %.0f s, in a heap of at most %d MB; state_precision %.3f",
        end.step(), end.seconds(), Runtime.getRuntime().maxMemory() >> 20, end.posteriorMean());
    Benchmarks.print(
        "%.3g particle-steps, moves counted, at %.2f ns; the bare filter takes %.2f ns: ratio %.2f (target at most 1.25)",
        (double) end.particleSteps(), cost, bare, cost / bare);
  }
}
