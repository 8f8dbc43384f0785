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
  @Option(names = "--forks", description = "JVMs for each workload (default: ${DEFAULT-VALUE})")
  private int forks = 3;

  @Option(names = "--flag", description = "a flag for those JVMs, such as --flag=-XX:UseAVX=2")
  private List<String> flags = new ArrayList<>();

  String heading() {
    return "JDK "
        + Runtime.version().feature()
        + (flags.isEmpty()
            ? ", " + Kernels.description() + " kernels"
            : ", " + String.join(" ", flags));
  }

  /** The median time of one run. */
  double nanoseconds(String workload) throws RunnerException {
    return run(workload, forks, 4).getPrimaryResult().getStatistics().getPercentile(50);
  }

  /** The allocation of one run, once even the kernels that it calls rarely have been compiled. */
  double bytes(String workload, int warmUpSeconds) throws RunnerException {
    return run(workload, 1, warmUpSeconds)
        .getSecondaryResults()
        .get("gc.alloc.rate.norm")
        .getScore();
  }

  private RunResult run(String workload, int jvms, int warmUpSeconds) throws RunnerException {
    return new Runner(
            new OptionsBuilder()
                .include(Timed.class.getName())
                .param("name", workload)
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .warmupIterations(warmUpSeconds)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(5)
                .measurementTime(TimeValue.milliseconds(300))
                .forks(jvms)
                .jvmArgsAppend(flags.toArray(String[]::new))
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build())
        .runSingle();
  }
}
