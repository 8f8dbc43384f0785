package io.smclab.ml.iterated;

import io.smclab.filter.FilterOptions;
import io.smclab.filter.Filters;
import io.smclab.filter.ParticleFilter;
import io.smclab.method.Run;
import io.smclab.model.Constraints;
import io.smclab.model.FreeParameters;
import io.smclab.model.NumericalFailure;
import io.smclab.model.Parameter;
import io.smclab.model.ParticleParameters;
import io.smclab.model.Step;
import io.smclab.series.StoredSeries;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/**
 * The coordinates of the search: zero at the start, and one unit a wide move whatever the scale of
 * the data. Logarithms and logits are such already. A real parameter's unit is found by trying how
 * far it must move to lower the likelihood. Parameters that enter only the start come first.
 */
final class Chart {
  private static final int PROBE_ROWS = 200;
  private static final int PROBE_PARTICLES = 300;
  private static final int MOST_PROBES = 20;
  private static final double PROBE_FACTOR = 3;
  // In log-likelihood: what a move of 4.5 standard errors costs.
  private static final double CLEAR_CHANGE = 10;

  private final Run run;
  private final FreeParameters free;
  private final Constraints constraints;
  private final double[] start;
  private final double[] origin;
  private final double[] units;
  private final double[] coordinates;
  private final int[] order;
  private final int initialCount;

  Chart(Run run, StoredSeries series, double[] start) {
    this.run = run;
    this.start = start;
    free = run.task().free();
    constraints = new Constraints(free, start);
    origin = free.unconstrain(start);
    // A start on the closed end of its domain has no coordinate.
    Arrays.setAll(origin, k -> Double.isInfinite(origin[k]) ? 0 : origin[k]);
    coordinates = new double[origin.length];
    units = new double[origin.length];
    Arrays.setAll(units, k -> free.isLocation(k) ? unit(k, series) : 1);
    List<String> owners = owners();
    Set<String> initial =
        run.task().model() instanceof ParticleParameters model
            ? model.initialParameters()
            : Set.of();
    initialCount = (int) owners.stream().filter(initial::contains).count();
    order =
        IntStream.concat(
                IntStream.range(0, origin.length).filter(k -> initial.contains(owners.get(k))),
                IntStream.range(0, origin.length).filter(k -> !initial.contains(owners.get(k))))
            .toArray();
  }

  // The name of the parameter behind each unconstrained coordinate.
  private List<String> owners() {
    return free.space().list().stream()
        .map(Parameter::name)
        .filter(name -> free.contains(free.space().offset(name)))
        .flatMap(
            name ->
                IntStream.range(0, FreeParameters.of(free.space(), List.of(name)).dimension())
                    .mapToObj(k -> name))
        .toList();
  }

  int dimension() {
    return order.length;
  }

  /** How many of the first coordinates enter only the start of the states. */
  int initialCount() {
    return initialCount;
  }

  Constraints constraints() {
    return constraints;
  }

  /** All the parameters at a point. */
  double[] theta(double[] point) {
    double[] theta = start.clone();
    write(point, theta);
    return theta;
  }

  /** Overwrites the estimated parameters with those at a point. */
  void write(double[] point, double[] theta) {
    for (int j = 0; j < order.length; j++) {
      coordinates[order[j]] = origin[order[j]] + units[order[j]] * point[j];
    }
    free.constrain(coordinates, theta);
    constraints.clip(theta);
  }

  private double unit(int k, StoredSeries series) {
    StoredSeries head = series.head(rowsWithObservations(series));
    double[] atStart = IntStream.range(0, 4).mapToDouble(r -> probe(head, k, 0, r)).toArray();
    var spread = Arrays.stream(atStart).summaryStatistics();
    double clear = CLEAR_CHANGE + 2 * (spread.getMax() - spread.getMin());
    double first = Math.max(Math.abs(origin[k]), spread(head));
    if (!Double.isFinite(clear)) {
      return first;
    }
    double level = spread.getAverage();
    DoublePredicate worse = move -> probe(head, k, move, 0) < level - clear;
    // A move that is worse both ways spans the peak. Some likelihoods level off on one side.
    return shortest(first, move -> worse.test(move) && worse.test(-move))
        .orElseGet(() -> shortest(first, move -> worse.test(move) || worse.test(-move)).orElse(first));
  }

  // Shrinks a move that is long enough, or stretches one that is not, until that turns.
  private static OptionalDouble shortest(double first, DoublePredicate longEnough) {
    boolean shrinking = longEnough.test(first);
    double move = first;
    for (int probes = 0; probes < MOST_PROBES; probes++) {
      double next = shrinking ? move / PROBE_FACTOR : move * PROBE_FACTOR;
      if (longEnough.test(next) != shrinking) {
        return OptionalDouble.of(Math.max(move, next));
      }
      move = next;
    }
    return OptionalDouble.empty();
  }

  private double probe(StoredSeries head, int k, double move, int replicate) {
    double[] moved = origin.clone();
    moved[k] += move;
    double[] theta = start.clone();
    free.constrain(moved, theta);
    Step step = new Step(run.task().model(), run.key().with("units").with(replicate).stream());
    step.parameters(theta);
    try {
      return Filters.logLikelihood(
          new ParticleFilter(step.model(), FilterOptions.BOOTSTRAP, PROBE_PARTICLES),
          step,
          head,
          run::pulse);
    } catch (NumericalFailure | IllegalArgumentException e) {
      return Double.NEGATIVE_INFINITY;
    }
  }

  private static int rowsWithObservations(StoredSeries series) {
    return IntStream.range(0, series.size())
        .filter(t -> Search.isObserved(series, t))
        .limit(PROBE_ROWS)
        .max()
        .orElseThrow()
        + 1;
  }

  // A first idea of the scale: a quarter of the range of the data.
  private static double spread(StoredSeries head) {
    var values = Arrays.stream(head.column(0)).filter(Double::isFinite).summaryStatistics();
    return values.getMax() > values.getMin() ? (values.getMax() - values.getMin()) / 4 : 1;
  }
}
