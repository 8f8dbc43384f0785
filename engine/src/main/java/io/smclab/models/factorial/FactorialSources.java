package io.smclab.models.factorial;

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
import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;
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
import java.util.stream.IntStream;

/**
 * The model {@code factorial-sources}: an unknown number of sources, each switching on and off, are
 * mixed linearly into several channels. As a plain state-space model it keeps the first {@code
 * sticks} sources of the infinite prior, and carries their chances and weights in its state, drawn
 * once at time 0. Its Gibbs sampler has no such cut.
 */
@AutoService(Model.class)
public final class FactorialSources implements Hierarchical {
  static final int BETA0 = 0;
  static final int BETA1 = 1;
  static final int OBS_VAR = 2;

  // The components of one source in the state, followed by its weights. It is off at amplitude 0.
  static final int AMPLITUDE = 0;
  private static final int ONSET = 1;
  private static final int STAY = 2;
  private static final int WEIGHTS = 3;

  private static final ParameterSpace SPACE =
      ParameterSpace.of(
          Parameter.positive(
              "beta0", "a hyperparameter: a source's chance of staying on is Beta(beta0, beta1)"),
          Parameter.positive("beta1", "the second shape of that law, a hyperparameter"),
          Parameter.positive("obs_var", "the variance of the noise in each channel"));
  private static final Setting<Long> CHANNELS =
      Setting.integer("channels", Range.closed(1, 1000), "the number of observed columns")
          .orElse(10L);
  private static final Setting<Double> CONCENTRATION =
      Setting.real(
              "concentration",
              Range.leftOpen(0, 20),
              "alpha of the Markov Indian buffet process; T steps hear about alpha (0.58 + log T) sources a priori")
          .orElse(1.0);
  private static final Setting<Double> AMPLITUDE_VAR =
      Setting.real("amplitude_var", Range.POSITIVE, "the variance of a source while it is on")
          .orElse(2.0);
  private static final Setting<Double> WEIGHT_VAR =
      Setting.real(
              "weight_var", Range.POSITIVE, "the prior variance of a source's weight in a channel")
          .orElse(1.0);
  private static final Setting<Long> STICKS =
      Setting.integer(
          "sticks",
          Range.closed(1, 1000),
          "the sources that simulation and particle filters keep of the infinite prior; by default 10 + 20 concentration. empirical-bayes has no such cut");
  private static final List<Setting<?>> OPTIONS =
      List.of(
          CHANNELS,
          CONCENTRATION,
          AMPLITUDE_VAR,
          WEIGHT_VAR,
          STICKS,
          NoisePrior.SHAPE,
          NoisePrior.SCALE);

  private final SourcePrior prior;
  private final int channels;
  private final int sticks;
  private final int stride;

  /** The model with the authors' prior, for ten channels. */
  public FactorialSources() {
    this(Settings.of(OPTIONS, Map.of()));
  }

  private FactorialSources(Settings options) {
    prior =
        new SourcePrior(
            options.get(CONCENTRATION),
            options.get(AMPLITUDE_VAR),
            options.get(WEIGHT_VAR),
            NoisePrior.of(options));
    channels = options.count(CHANNELS);
    sticks =
        options.find(STICKS).map(Long::intValue).orElse(10 + (int) (20 * prior.concentration()));
    stride = WEIGHTS + channels;
  }

  @Override
  public String name() {
    return "factorial-sources";
  }

  @Override
  public String description() {
    return "An unknown number of sources that switch on and off, mixed linearly into noisy channels";
  }

  @Override
  public List<Setting<?>> options() {
    return OPTIONS;
  }

  @Override
  public FactorialSources configure(Settings options, Map<String, Integer> lengths) {
    return new FactorialSources(options);
  }

  @Override
  public ParameterSpace parameters() {
    return SPACE;
  }

  @Override
  public Map<String, ?> defaultParameters() {
    return Map.of("beta0", 2.0, "beta1", 0.1, "obs_var", 0.1);
  }

  @Override
  public List<String> hyperparameters() {
    return List.of(SPACE.elementName(BETA0), SPACE.elementName(BETA1));
  }

  @Override
  public int stateSize() {
    return sticks * stride;
  }

  @Override
  public String stateSuffix(int component) {
    int source = component / stride + 1;
    return switch (component % stride) {
      case AMPLITUDE -> "[amplitude" + source + "]";
      case ONSET -> "[onset" + source + "]";
      case STAY -> "[stay" + source + "]";
      default -> "[weight" + source + "_" + (component % stride - WEIGHTS + 1) + "]";
    };
  }

  @Override
  public int observationWidth() {
    return channels;
  }

  @Override
  public void sampleInitial(Step step, Cloud initial) {
    RandomStream random = step.random();
    for (int i = 0; i < initial.size(); i++) {
      double stick = 1;
      for (int first = 0; first < stateSize(); first += stride) {
        stick = prior.nextStick(stick, random);
        initial.component(first + AMPLITUDE)[i] = 0;
        initial.component(first + ONSET)[i] = stick;
        initial.component(first + STAY)[i] =
            random.beta(step.parameter(BETA0), step.parameter(BETA1));
        for (int d = 0; d < channels; d++) {
          initial.component(first + WEIGHTS + d)[i] =
              Math.sqrt(prior.weightVar()) * random.normal();
        }
      }
    }
  }

  @Override
  public void sampleTransition(Step step, Cloud previous, Cloud current) {
    current.copyFrom(previous);
    double sd = Math.sqrt(prior.amplitudeVar());
    for (int first = 0; first < stateSize(); first += stride) {
      double[] x = current.component(first + AMPLITUDE);
      for (int i = 0; i < current.size(); i++) {
        double chance = current.component(first + (x[i] == 0 ? ONSET : STAY))[i];
        x[i] = step.random().uniform() < chance ? sd * step.random().normal() : 0;
      }
    }
  }

  @Override
  public void logObservation(Step step, Cloud current, double[] logDensity) {
    int n = current.size();
    double[] mean = step.scratch(0, n);
    Arrays.fill(logDensity, 0, n, 0);
    for (int d = 0; d < channels; d++) {
      double y = step.observation().values()[d];
      if (Double.isNaN(y)) {
        continue;
      }
      Arrays.fill(mean, 0, n, 0);
      for (int first = 0; first < stateSize(); first += stride) {
        Kernels.addProduct(
            1,
            current.component(first + AMPLITUDE),
            current.component(first + WEIGHTS + d),
            mean,
            n);
      }
      Kernels.logNormalDensity(mean, y, step.parameter(OBS_VAR), mean, n);
      Kernels.addScaled(1, mean, logDensity, n);
    }
  }

  @Override
  public void sampleObservation(Step step, double[] state, double[] observation) {
    for (int d = 0; d < channels; d++) {
      observation[d] = Math.sqrt(step.parameter(OBS_VAR)) * step.random().normal();
      for (int first = 0; first < stateSize(); first += stride) {
        observation[d] += state[first + AMPLITUDE] * state[first + WEIGHTS + d];
      }
    }
  }

  /** The authors' Beta(2, 0.1), and all of the data put down to noise. */
  @Override
  public double[] guess(StoredSeries head) {
    double square =
        IntStream.range(0, head.width())
            .mapToObj(head::column)
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .map(y -> y * y)
            .average()
            .orElse(0);
    return new double[] {2, 0.1, square > 0 && Double.isFinite(square) ? square : 1};
  }

  @Override
  public boolean testsAgainstHiddenTruth() {
    return true;
  }

  @Override
  public GibbsChain startChain(Run run, double[] theta) {
    Series series = run.series();
    Optional<StoredSeries> truth =
        series instanceof SimulatedSeries simulated
            ? Optional.of(trueSources(simulated))
            : series.testRecord();
    return new FactorialChain(
        prior, run, truth.map(record -> Activity.of(record, run.stored().size())));
  }

  // Particles with one pattern are stored once, and few sweeps meet a tenth as many as there are.
  @Override
  public double chainMemory(double length, double particles) {
    return length * (600 + 10.0 * channels + 3 * particles);
  }

  /** The amplitudes behind a simulated series, a column for each stick. */
  StoredSeries trueSources(SimulatedSeries series) {
    double[][] amplitudes = new double[sticks][Math.toIntExact(series.length())];
    Observation row = series.newObservation();
    SimulatedSeries.Pass pass = series.open();
    for (int t = 0; pass.next(row); t++) {
      for (int m = 0; m < sticks; m++) {
        amplitudes[m][t] = pass.state()[m * stride + AMPLITUDE];
      }
    }
    return StoredSeries.of(amplitudes, new double[0][]);
  }

  SourcePrior prior() {
    return prior;
  }
}
