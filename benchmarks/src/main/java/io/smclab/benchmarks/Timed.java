package io.smclab.benchmarks;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One workload under JMH. */
@State(Scope.Thread)
public class Timed {
  /** The workload's name. */
  @Param("filter-1000")
  public String name;

  private Workload workload;

  /** JMH makes the instance. */
  public Timed() {}

  /** Builds the workload. */
  @Setup
  public void prepare() {
    workload = Workloads.named(name);
  }

  /** Runs it once. */
  @Benchmark
  public double run() {
    return workload.run();
  }
}
