package io.smclab.benchmarks;

import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the filters and smoothers put on the heap in their steady state. */
@Command(name = "allocation", description = "Counts the bytes that a warm engine allocates.")
final class Allocation implements Callable<Integer> {
  private static final List<String> WORKLOADS =
      List.of("filter-1000", "direct-500", "linear-2048", "conditional", "levy", "hmm");

  @Mixin private Jmh jmh;

  @Option(names = "--warm-up", description = "seconds (default: ${DEFAULT-VALUE})")
  private int warmUp = 30;

  @Override
  public Integer call() throws Exception {
    Benchmarks.print("%s%n%n| work | bytes a run |%n|---|---|", jmh.heading());
    for (String name : WORKLOADS) {
      Benchmarks.print("| %s | %.0f |", name, jmh.bytes(name, warmUp));
    }
    return 0;
  }
}
