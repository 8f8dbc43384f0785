package io.smclab.models.gp;

import com.google.auto.service.AutoService;
import io.smclab.method.Run;
import io.smclab.ml.empirical.GibbsChain;
import io.smclab.ml.empirical.Hierarchical;
import io.smclab.model.Cloud;
import io.smclab.model.Model;
import io.smclab.model.Parameter;
import io.smclab.model.ParameterSpace;
import io.smclab.model.SimulatedSeries;
import io.smclab.model.Step;
import io.smclab.models.internal.NoisePrior;
import io.smclab.models.internal.PackedCholesky;
import io.smclab.numerics.Kernels;
import io.smclab.series.Observation;
import io.smclab.series.Series;
import io.smclab.series.StoredSeries;
import io.smclab.settings.Range;
import io.smclab.settings.Setting;
import io.smclab.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;

/**
 * The model {@code gp-state-space}: x_t = f(x_{t-1}) + noise, observed in noise, with a Gaussian
 * process prior on f. As a plain state-space model it carries the weights of f in its state, drawn
 * once at time 0, unless the option {@code function} fixes f.
 */
@AutoService(Model.class)
public final class GpStateSpace implements Hierarchical {
  static final int LENGTH_SCALE = 0;
  static final int SIGNAL_VAR = 1;
  static final int STATE_VAR = 2;
  static final int OBS_VAR = 3;

  private static final ParameterSpace SPACE =
      ParameterSpace.of(
          Parameter.positive(
              "length_scale", "the length scale of the prior on f, a hyperparameter"),
          Parameter.positive(
              "signal_var", "the prior variance of f(x) divided by state_var, a hyperparameter"),
          Parameter.positive("state_var", "the variance of the state's noise"),
          Parameter.positive("obs_var", "the variance of the observation's noise"));
  private static final Setting<String> FUNCTION =
      Setting.choice(
              "function",
              List.of("prior", KnownFunction.ARCTAN_COSINE.key(), KnownFunction.SINE.key()),
              "the true f: a draw from the prior for each series, -7 atan(x/3) cos(x/3) exp(-|x|/10), or -7 sin(x/10). empirical-bayes uses it only to score its estimate; every other method takes a named function as known, so that length_scale and signal_var have no effect on it")
          .orElse("prior");
  private static final Setting<Double> HALF_WIDTH =
      Setting.real(
              "half_width",
              Range.POSITIVE,
              "f is expanded on the box from -half_width to half_width, which must be well wider than the states")
          .orElse(40.0);
  private static final Setting<Long> BASIS_FUNCTIONS =
      Setting.integer(
              "basis_functions",
              Range.closed(1, 2000),
              "the number of sines in f; they resolve length scales down to 2 half_width / basis_functions")
          .orElse(128L);
  private static final Setting<Double> INITIAL_VAR =
      Setting.real("initial_var", Range.POSITIVE, "the variance of x_0, whose mean is 0")
          .orElse(1.0);
  private static final Setting<Long> GRID_POINTS =
      Setting.integer(
              "grid_points",
              Range.closed(2, 10_001),
              "f is reported at this many points, spread evenly over the middle half of the box")
          .orElse(81L);
  private static final List<Setting<?>> OPTIONS =
      List.of(
          FUNCTION,
          HALF_WIDTH,
          BASIS_FUNCTIONS,
          INITIAL_VAR,
          GRID_POINTS,
          NoisePrior.SHAPE,
          NoisePrior.SCALE);

  private final Settings options;
  private final SineBasis basis;
  private final Optional<KnownFunction> known;

  /** The model with its default options. */
  public GpStateSpace() {
    this(Settings.of(OPTIONS, Map.of()));
  }

  private GpStateSpace(Settings options) {
    this.options = options;
    basis = new SineBasis(options.get(HALF_WIDTH), options.count(BASIS_FUNCTIONS));
    known =
        Arrays.stream(KnownFunction.values())
            .filter(function -> function.key().equals(options.get(FUNCTION)))
            .findFirst();
  }

  @Override
  public String name() {
    return "gp-state-space";
  }

  @Override
  public String description() {
    return "x_t = f(x_{t-1}) + N(0, state_var), y_t = x_t + N(0, obs_var), with a Gaussian process prior on f";
  }

  @Override
  public List<Setting<?>> options() {
    return OPTIONS;
  }

  @Override
  public GpStateSpace configure(Settings values, Map<String, Integer> lengths) {
    return new GpStateSpace(values);
  }

  @Override
  public ParameterSpace parameters() {
    return SPACE;
  }

  @Override
  public Map<String, ?> defaultParameters() {
    return Map.of("length_scale", 3.0, "signal_var", 16.0, "state_var", 1.0, "obs_var", 1.0);
  }

  @Override
  public List<String> hyperparameters() {
    return List.of(SPACE.elementName(LENGTH_SCALE), SPACE.elementName(SIGNAL_VAR));
  }

  @Override
  public int stateSize() {
    return known.isPresent() ? 1 : 1 + basis.size();
  }

  @Override
  public String stateSuffix(int component) {
    return component == 0 ? "" : "[weight" + component + "]";
  }

  @Override
  public void sampleInitial(Step step, Cloud initial) {
    for (int c = 0; c < stateSize(); c++) {
      double variance =
          c == 0
              ? initialVariance()
              : step.parameter(STATE_VAR)
                  * Kernels.exp(
                      basis.logSpectrum(
                          c - 1, step.parameter(LENGTH_SCALE), step.parameter(SIGNAL_VAR)));
      step.random().normals(initial.component(c), initial.size());
      Kernels.scale(
          Math.sqrt(variance), initial.component(c), initial.component(c), initial.size());
    }
  }

  @Override
  public void sampleTransition(Step step, Cloud previous, Cloud current) {
    current.copyFrom(previous);
    double[] x = current.values();
    double[] features = step.scratch(0, basis.size());
    for (int i = 0; i < current.size(); i++) {
      if (known.isPresent()) {
        x[i] = known.get().applyAsDouble(x[i]);
        continue;
      }
      basis.features(x[i], features, basis.size());
      x[i] = 0;
      for (int j = 0; j < basis.size(); j++) {
        x[i] += features[j] * current.component(j + 1)[i];
      }
    }
    step.random().addNormals(1, x, Math.sqrt(step.parameter(STATE_VAR)), x, current.size());
  }

  @Override
  public void logObservation(Step step, Cloud current, double[] logDensity) {
    Kernels.logNormalDensity(
        current.values(), step.y(), step.parameter(OBS_VAR), logDensity, current.size());
  }

  @Override
  public void sampleObservation(Step step, double[] state, double[] observation) {
    observation[0] = state[0] + Math.sqrt(step.parameter(OBS_VAR)) * step.random().normal();
  }

  /**
   * One function across the spread of the data, with a quarter of its square left to each noise.
   */
  @Override
  public double[] guess(StoredSeries head) {
    double square =
        Arrays.stream(head.column(0)).filter(Double::isFinite).map(y -> y * y).average().orElse(0);
    return square > 0 && Double.isFinite(square)
        ? new double[] {Math.sqrt(square), 4, square / 4, square / 4}
        : SPACE.typical();
  }

  @Override
  public Consumer<Observation> inspector(Consumer<String> warnings) {
    return observation -> {
      if (Math.abs(observation.values()[0]) > 0.75 * basis.halfWidth()) {
        warnings.accept(
            "the data reach the edge of the box, where f is forced to 0: raise model_options.half_width to twice the largest observation, or rescale the data");
      }
    };
  }

  @Override
  public GibbsChain startChain(Run run, double[] theta) {
    Optional<DoubleUnaryOperator> truth = trueFunction(run.series());
    return new GpChain(
        this,
        run,
        new FunctionSummary(basis, options.count(GRID_POINTS), run.stored(), truth),
        theta);
  }

  @Override
  public double chainMemory(double length, double particles) {
    return length * (100 + 12 * particles) + Double.BYTES * PackedCholesky.size(basis.size());
  }

  private Optional<DoubleUnaryOperator> trueFunction(Series series) {
    if (known.isPresent()) {
      return Optional.of(known.get());
    }
    if (!(series instanceof SimulatedSeries simulated)) {
      return Optional.empty();
    }
    SimulatedSeries.Pass pass = simulated.open();
    pass.extend(series.newObservation());
    double[] weights = Arrays.copyOfRange(pass.state(), 1, stateSize());
    double[] features = new double[basis.size()];
    return Optional.of(
        x -> {
          basis.features(x, features, features.length);
          return Kernels.dot(weights, features, features.length);
        });
  }

  SineBasis basis() {
    return basis;
  }

  double initialVariance() {
    return options.get(INITIAL_VAR);
  }

  NoisePrior noisePrior() {
    return NoisePrior.of(options);
  }
}
