package io.smclab.method;

import io.smclab.model.Model;
import io.smclab.model.SimulatedSeries;
import io.smclab.random.StreamKey;
import io.smclab.series.Series;
import io.smclab.settings.SettingException;
import io.smclab.settings.Settings;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A model with its options applied, and the parameters that a study gives for it. */
public final class ModelSetup {
  /** The study's key for a model's options. */
  public static final String OPTIONS = "model_options";

  /** The study's key for the parameters. */
  public static final String PARAMETERS = "parameters";

  private final Model model;
  private final Settings options;
  private final double[] parameters;

  private ModelSetup(Model model, Settings options, double[] parameters) {
    this.model = model;
    this.options = options;
    this.parameters = parameters;
  }

  /**
   * Configures a model and checks the parameters, which may be incomplete.
   *
   * @throws SettingException with a path that starts at {@link #OPTIONS} or {@link #PARAMETERS}
   */
  public static ModelSetup of(Model model, Map<String, ?> options, Map<String, ?> parameters) {
    return of(model, options, parameters, List.of());
  }

  // Lists under a method's `at` and `start` also tell the model its size.
  static ModelSetup of(
      Model model,
      Map<String, ?> options,
      Map<String, ?> parameters,
      List<Map<String, ?>> otherValues) {
    Map<String, Integer> lengths = new HashMap<>();
    Stream.<Map<String, ?>>concat(Stream.of(parameters), otherValues.stream())
        .forEach(
            values ->
                values.forEach(
                    (name, value) -> {
                      if (value instanceof List<?> list) {
                        lengths.putIfAbsent(name, list.size());
                      }
                    }));
    String section = OPTIONS;
    try {
      Settings settings = Settings.of(model.options(), options);
      Model configured = model.configure(settings, Map.copyOf(lengths));
      section = PARAMETERS;
      double[] theta = configured.parameters().parse(parameters);
      double[] defaults = configured.parameters().parse(configured.defaultParameters());
      Arrays.setAll(theta, i -> Double.isNaN(theta[i]) ? defaults[i] : theta[i]);
      return new ModelSetup(configured, settings, theta);
    } catch (SettingException e) {
      throw e.under(section);
    }
  }

  /** The configured model. */
  public Model model() {
    return model;
  }

  /** The values of its options. */
  public Settings options() {
    return options;
  }

  /** The study's parameters, or else the model's defaults, with NaN where neither gives one. */
  public double[] parameters() {
    return parameters.clone();
  }

  /** The model's name, its changed options and the parameters: what simulated data depends on. */
  public SortedMap<String, Object> identity() {
    SortedMap<String, Object> identity = new TreeMap<>();
    identity.put("model", model.name());
    options.changed().forEach((name, value) -> identity.put(OPTIONS + "." + name, value));
    model
        .parameters()
        .byElement(parameters)
        .forEach((name, value) -> identity.put(PARAMETERS + "." + name, value));
    return identity;
  }

  /**
   * The series that a key determines.
   *
   * @throws SettingException if a parameter has no value
   */
  public SimulatedSeries simulate(long length, StreamKey key) {
    for (int i = 0; i < parameters.length; i++) {
      if (Double.isNaN(parameters[i])) {
        throw new SettingException(
            PARAMETERS,
            "simulating from model '"
                + model.name()
                + "' needs a value for "
                + model.parameters().owner(i).name()
                + " under 'parameters'");
      }
    }
    return new SimulatedSeries(model, parameters, length, key);
  }

  /**
   * Refuses a series with other numbers of columns than the model reads.
   *
   * @throws SettingException with the path {@code data}
   */
  public void checkShape(Series series) {
    if (series.width() != model.observationWidth() || series.inputCount() != model.inputCount()) {
      throw new SettingException(
          "data",
          "model '"
              + model.name()
              + "' reads "
              + model.observationWidth()
              + " observed column(s) and "
              + model.inputCount()
              + " input(s), but the data has "
              + series.width()
              + " and "
              + series.inputCount());
    }
    Series test = series.testRecord().orElse(null);
    if (test != null
        && !model.testsAgainstHiddenTruth()
        && (test.width() != series.width() || test.inputCount() != series.inputCount())) {
      throw new SettingException(
          "data",
          "the test record must have as many observed columns and inputs as the series; check data.test");
    }
  }

  /**
   * The truth for a run's estimates: the parameters, and the hidden states if the series is
   * simulated.
   */
  public Reference truth(Series series, List<Estimate> estimates) {
    Reference known = Reference.values(model.parameters().byElement(parameters));
    return series instanceof SimulatedSeries simulated
        ? known.or(new TrueStates(model, simulated, estimates))
        : known;
  }
}
