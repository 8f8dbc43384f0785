package io.smclab.benchmarks;

import io.smclab.numerics.Kernels;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine.Option;

/** Times workloads, each in JVMs of its own. */
final class Jmh {
  /** The median time and the allocation of one run. */
  record Cost(double nanoseconds, double bytes) {}

  @Option(names = "--forks", description = "JVMs for each workload (default: ${DEFAULT-VALUE})")
  private int forks = 1;

  @Option(names = "--flag", description = "a flag for those JVMs, such as --flag=-XX:UseAVX=2")
  private List<String> flags = new ArrayList<>();

  String heading() {
    return "JDK "
        + Runtime.version().feature()
        + (flags.isEmpty()
            ? ", " + Kernels.description() + " kernels"
            : ", " + String.join(" ", flags));
  }

  Cost measure(String workload) throws RunnerException {
    RunResult result =
        new Runner(
                new OptionsBuilder()
                    .include(Timed.class.getName())
                    .param("name", workload)
                    .mode(Mode.AverageTime)
                    .timeUnit(TimeUnit.NANOSECONDS)
                    .warmupIterations(3)
                    .warmupTime(TimeValue.milliseconds(700))
                    .measurementIterations(5)
                    .measurementTime(TimeValue.milliseconds(300))
                    .forks(forks)
                    .jvmArgsAppend(flags.toArray(String[]::new))
                    .addProfiler(GCProfiler.class)
                    .shouldFailOnError(true)
                    .verbosity(VerboseMode.SILENT)
                    .build())
            .runSingle();
    return new Cost(
        result.getPrimaryResult().getStatistics().getPercentile(50),
        result.getSecondaryResults().get("gc.alloc.rate.norm").getScore());
  }
}
