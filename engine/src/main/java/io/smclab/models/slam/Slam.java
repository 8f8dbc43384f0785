package io.smclab.models.slam;

import static io.smclab.models.slam.Bicycle.X;
import static io.smclab.models.slam.Bicycle.Y;

import com.google.auto.service.AutoService;
import io.smclab.model.AdditiveFunctional;
import io.smclab.model.Cloud;
import io.smclab.model.Constraints;
import io.smclab.model.Exploration;
import io.smclab.model.ExponentialFamily;
import io.smclab.model.Model;
import io.smclab.model.Parameter;
import io.smclab.model.ParameterSpace;
import io.smclab.model.Score;
import io.smclab.model.SimulatedSeries;
import io.smclab.model.Step;
import io.smclab.model.Sums;
import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;
import io.smclab.random.StreamKey;
import io.smclab.series.Observation;
import io.smclab.series.Series;
import io.smclab.series.StoredSeries;
import io.smclab.settings.Range;
import io.smclab.settings.Setting;
import io.smclab.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The model {@code slam}: a bicycle that measures the ranges and bearings of landmarks, whose
 * places are the parameters (Le Corff and Fort, section 3.2). The robot starts at the origin,
 * facing along the x axis. Two noises drive its three coordinates, so there is no transition
 * density.
 */
@AutoService(Model.class)
public final class Slam implements Exploration, ExponentialFamily, Score {
  private static final String LANDMARKS = "landmarks";
  private static final int PAPER_LANDMARKS = 15;
  // The default map is uniform on the paper's square, which is placed around the default route.
  private static final double MAP_SIDE = 45;
  private static final double MAP_BOTTOM = -5;

  private static final Setting<Long> LANDMARK_COUNT =
      Setting.integer(
          "landmark_count",
          Range.closed(1, 10_000),
          "the number of landmarks; by default the length of landmarks, or else "
              + PAPER_LANDMARKS);
  private static final List<Setting<?>> OPTIONS =
      Stream.of(List.<Setting<?>>of(LANDMARK_COUNT), Bicycle.OPTIONS, Sensor.OPTIONS)
          .flatMap(List::stream)
          .toList();
  private static final List<String> SUFFIXES = List.of("[x]", "[y]", "[heading]");

  private final int landmarks;
  private final Bicycle bicycle;
  private final Sensor sensor;
  private final MapStatistics statistics;
  private final ParameterSpace space;

  /** The paper's robot and sensor, among 15 landmarks. */
  public Slam() {
    this(Settings.of(OPTIONS, Map.of()), PAPER_LANDMARKS);
  }

  private Slam(Settings options, int landmarks) {
    this.landmarks = landmarks;
    bicycle = new Bicycle(options);
    sensor = new Sensor(options);
    statistics = new MapStatistics(sensor, landmarks);
    space =
        ParameterSpace.of(
            Parameter.real(LANDMARKS, "one row [x, y] for each landmark").matrix(landmarks, 2));
  }

  @Override
  public String name() {
    return "slam";
  }

  @Override
  public String description() {
    return "A bicycle robot, driven by noisy speed and steering, sees the ranges and bearings of the landmarks near it";
  }

  @Override
  public List<Setting<?>> options() {
    return OPTIONS;
  }

  @Override
  public Slam configure(Settings options, Map<String, Integer> lengths) {
    long listed = Math.max(1, lengths.getOrDefault(LANDMARKS, PAPER_LANDMARKS));
    return new Slam(options, options.find(LANDMARK_COUNT).orElse(listed).intValue());
  }

  @Override
  public ParameterSpace parameters() {
    return space;
  }

  @Override
  public Map<String, ?> defaultParameters() {
    RandomStream random = StreamKey.of(1).stream();
    List<List<Double>> map = new ArrayList<>();
    for (int j = 0; j < landmarks; j++) {
      map.add(
          List.of(MAP_SIDE * (random.uniform() - 0.5), MAP_BOTTOM + MAP_SIDE * random.uniform()));
    }
    return Map.of(LANDMARKS, map);
  }

  @Override
  public int stateSize() {
    return SUFFIXES.size();
  }

  @Override
  public String stateSuffix(int component) {
    return SUFFIXES.get(component);
  }

  @Override
  public int observationWidth() {
    return 2 * landmarks;
  }

  @Override
  public int inputCount() {
    return 2;
  }

  @Override
  public void sampleInputs(Step step, double[] inputs) {
    bicycle.route(step, inputs);
  }

  @Override
  public double[] initialMean() {
    return new double[stateSize()];
  }

  @Override
  public void sampleInitial(Step step, Cloud initial) {
    initial.fill(initialMean());
  }

  @Override
  public void sampleTransition(Step step, Cloud previous, Cloud current) {
    bicycle.sample(step, previous, current);
  }

  @Override
  public void logObservation(Step step, Cloud current, double[] logDensity) {
    Arrays.fill(logDensity, 0, current.size(), 0);
    for (int j = 0; j < landmarks; j++) {
      if (Sensor.sees(step.observation(), j)) {
        sensor.addLogDensity(step, j, current, logDensity);
      }
    }
  }

  @Override
  public void sampleObservation(Step step, double[] state, double[] observation) {
    sensor.sample(step, state, observation);
  }

  @Override
  public boolean isInView(Step step, int index) {
    return Sensor.sees(step.observation(), index / 2);
  }

  @Override
  public double place(Step step, double[] previousMean, int index) {
    Cloud pose = new Cloud(stateSize(), 1);
    pose.fill(previousMean);
    bicycle.reckon(step.observation().inputs(), pose);
    return Sensor.project(step.observation(), pose, index);
  }

  /**
   * Each landmark's first sighting, by dead reckoning. One that is not seen is put at the origin.
   */
  @Override
  public double[] guess(StoredSeries head) {
    double[] theta = new double[space.size()];
    boolean[] placed = new boolean[theta.length];
    Cloud pose = new Cloud(stateSize(), 1);
    Observation row = head.newObservation();
    for (Series.Cursor cursor = head.open(); cursor.next(row); ) {
      bicycle.reckon(row.inputs(), pose);
      for (int i = 0; i < theta.length; i++) {
        if (!placed[i] && Sensor.sees(row, i / 2)) {
          theta[i] = Sensor.project(row, pose, i);
          placed[i] = true;
        }
      }
    }
    return theta;
  }

  @Override
  public AdditiveFunctional statistics() {
    return statistics;
  }

  @Override
  public void maximize(Sums sums, Constraints constraints, double[] theta) {
    statistics.maximize(sums, constraints, theta);
  }

  @Override
  public boolean isLinearised() {
    return true;
  }

  @Override
  public AdditiveFunctional score() {
    return new MapScore();
  }

  /** H' R^-1 (y - h) for each landmark in view. */
  private final class MapScore implements AdditiveFunctional {
    @Override
    public List<String> names() {
      return IntStream.range(0, space.size()).mapToObj(space::elementName).toList();
    }

    @Override
    public void add(Step step, Cloud previous, Cloud current, double[][] sums) {
      int n = current.size();
      for (int j = 0; j < landmarks; j++) {
        if (!Sensor.sees(step.observation(), j)) {
          continue;
        }
        sensor.residuals(step, j, current, step.scratch(0, n), step.scratch(1, n));
        for (int axis = X; axis <= Y; axis++) {
          sensor.slopes(step, j, axis, current, step.scratch(2, n), step.scratch(3, n));
          Kernels.addProduct(1, step.scratch(0, n), step.scratch(2, n), sums[2 * j + axis], n);
          Kernels.addProduct(1, step.scratch(1, n), step.scratch(3, n), sums[2 * j + axis], n);
        }
      }
    }
  }

  /**
   * On a simulated series, {@code landmark_error[j]}, the distance from the true place, and {@code
   * median_landmark_error}. Landmarks whose place is NaN, as those not yet seen, are left out.
   */
  @Override
  public Map<String, Double> assess(double[] theta, Series series) {
    if (!(series instanceof SimulatedSeries simulated)) {
      return Map.of();
    }
    double[] truth = simulated.parameters();
    Map<String, Double> errors = new HashMap<>();
    for (int j = 0; j < landmarks; j++) {
      double error =
          StrictMath.hypot(theta[2 * j] - truth[2 * j], theta[2 * j + 1] - truth[2 * j + 1]);
      if (!Double.isNaN(error)) {
        errors.put("landmark_error[" + (j + 1) + "]", error);
      }
    }
    double[] sorted = errors.values().stream().mapToDouble(e -> e).sorted().toArray();
    if (sorted.length > 0) {
      errors.put(
          "median_landmark_error",
          (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2);
    }
    return errors;
  }

  @Override
  public Consumer<Observation> inspector(Consumer<String> warnings) {
    return observation -> {
      double[] y = observation.values();
      for (int at = 0; at < y.length; at += 2) {
        if (Double.isNaN(y[at]) != Double.isNaN(y[at + 1])) {
          warnings.accept(
              "landmark "
                  + (at / 2 + 1)
                  + " has a range without a bearing, or the reverse; such sightings are ignored");
        } else if (Math.abs(y[at + 1]) > 2 * Math.PI) {
          warnings.accept(
              "a bearing exceeds 2 pi: the columns must be range and bearing for each landmark in turn, in radians");
        }
      }
    };
  }
}
