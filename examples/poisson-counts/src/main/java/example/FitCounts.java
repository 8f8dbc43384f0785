package example;

import io.smclab.method.ModelSetup;
import io.smclab.method.Outcome;
import io.smclab.method.Task;
import io.smclab.ml.BlockOnlineEm;
import io.smclab.model.Model;
import io.smclab.random.StreamKey;
import io.smclab.series.Series;
import java.util.Map;

/** The engine as a plain library: simulate a series, and fit it. */
public final class FitCounts {
  private FitCounts() {}

  public static void main(String[] args) {
    Model model = new FastPoissonCounts();
    Series series =
        ModelSetup.of(model, Map.of(), Map.of("phi", 0.8, "state_var", 0.2, "rate", 5))
            .simulate(5000, StreamKey.of(1));
    Task task =
        Task.builder(new BlockOnlineEm())
            .model(model)
            .settings(Map.of("particles", 100, "smoother", "fixed-lag"))
            .length(series.length())
            .build();
    Outcome outcome = task.run(series, StreamKey.of(2));
    System.out.println("phi = " + outcome.value("phi"));
  }
}
