package io.smclab.benchmarks;

import io.smclab.filter.ExactInference;
import io.smclab.filter.Resampler;
import io.smclab.filter.Resampling;
import io.smclab.method.ModelSetup;
import io.smclab.model.ExponentialFamily;
import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;
import io.smclab.random.StreamKey;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The filter's floor, which is the summed cost of its bare kernels, and two other hot paths. */
@Command(
    name = "kernels",
    description = "Times the filter's bare kernels, the Levy filter and the exact HMM smoother.")
final class KernelCosts implements Callable<Integer> {
  private static final int N = 1000;

  @Mixin private Jmh jmh;

  @Override
  public Integer call() throws Exception {
    Benchmarks.print("%s%n%n| work | ns |%n|---|---|", jmh.heading());
    double floor =
        time("normal", "one normal")
            + 2 * time("exp", "one exp")
            + time("resample", "systematic resampling, for each particle");
    Benchmarks.print("| the floor: one normal, two exps, resampling | %.2f |", floor);
    time("filter-" + N, "the filter at N = 1,000, for each particle-step");
    time("levy", "the Levy model's filter at N = 1,000, for each particle-step");
    time("hmm", "the exact smoother of six states, for each observation");
    return 0;
  }

  private double time(String name, String label) throws Exception {
    double cost = jmh.nanoseconds(name) / Workloads.named(name).units();
    Benchmarks.print("| %s | %.2f |", label, cost);
    return cost;
  }

  static Workload workload(String name) {
    RandomStream random = StreamKey.of(1).stream();
    double[] x = new double[N];
    double[] out = new double[N];
    random.uniforms(x, N);
    return switch (name) {
      case "normal" ->
          Workload.of(
              N,
              () -> {
                random.normals(out, N);
                return out[0];
              });
      case "exp" ->
          Workload.of(
              N,
              () -> {
                Kernels.exp(x, out, N);
                return out[0];
              });
      case "resample" -> resampling(random, x, out);
      case "levy" -> {
        ModelSetup levy =
            ModelSetup.of(
                Workloads.catalog().model("levy-volatility"),
                Map.of(),
                Map.of("kappa", 0.5, "delta", 1.41, "gamma", 2.83, "lambda", 0.1));
        yield Workloads.filter(
            levy.model(), levy.parameters(), levy.simulate(50, StreamKey.of(1)).stored(), N);
      }
      case "hmm" -> hiddenMarkov();
      default -> throw new IllegalArgumentException("no workload is named " + name);
    };
  }

  private static Workload resampling(RandomStream random, double[] weights, double[] out) {
    Resampler resampler = new Resampler(Resampling.SYSTEMATIC);
    int[] ancestors = new int[N];
    double total = Kernels.sum(weights, N);
    return Workload.of(
        N,
        () -> {
          resampler.draw(random, weights, N, total, ancestors, N);
          Kernels.gather(weights, ancestors, out, N);
          return out[0];
        });
  }

  private static Workload hiddenMarkov() {
    List<List<Double>> transition =
        IntStream.range(0, 6)
            .mapToObj(i -> IntStream.range(0, 6).mapToObj(j -> i == j ? 0.5 : 0.1).toList())
            .toList();
    ModelSetup setup =
        ModelSetup.of(
            Workloads.catalog().model("gaussian-hmm"),
            Map.of(),
            Map.of("levels", List.of(1, 2, 3, 4, 5, 6), "obs_var", 0.5, "transition", transition));
    ExponentialFamily model = (ExponentialFamily) setup.model();
    return Workloads.smoother(
        model,
        setup.parameters(),
        ((ExactInference) model).exactSmoother(model.statistics()),
        setup.simulate(N, StreamKey.of(1)).stored(),
        1);
  }
}
