package io.smclab.bayes;

import static io.smclab.method.Estimate.POSTERIOR_MEAN;
import static io.smclab.method.Estimate.POSTERIOR_SD;

import io.smclab.method.Estimate;
import io.smclab.method.Outcome;
import io.smclab.method.Reference;
import io.smclab.method.Schedule;
import io.smclab.method.Task;
import io.smclab.series.Series;
import io.smclab.series.StoredSeries;
import io.smclab.testing.Fixtures;
import io.smclab.testing.MonteCarlo;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** What the tests of the Bayesian methods share. */
final class Posteriors {
  static final StoredSeries LEVEL = Fixtures.reference("local-level.csv");

  private Posteriors() {}

  /** A task on the beginning of the local level's reference series, under the paper's priors. */
  static Task level(int length, String method, Map<String, ?> own) {
    Map<String, Object> settings = new HashMap<>(own);
    settings.putIfAbsent("default_priors", "fixed");
    return Fixtures.task("local-level", Map.of(), method, settings, LEVEL.head(length));
  }

  static List<Outcome> replicate(Task task, Series series, int count) {
    return MonteCarlo.replicate(1, count, key -> task.run(series, key));
  }

  static Reference exact(Task task, Series series) {
    return task.method()
        .exactAnswer(task)
        .orElseThrow()
        .compute(series, Schedule.last(task.lastStep()), new Outcome());
  }

  /** The independent answer for the first {@code length} observations of the reference series. */
  static double published(int length, String... path) {
    return Fixtures.exact(
        Stream.concat(Stream.of("local-level.csv", "first_" + length), Arrays.stream(path))
            .toArray(String[]::new));
  }

  static void assertEstimate(
      List<Outcome> runs, String quantity, String estimator, double expected) {
    MonteCarlo.assertMean(
        quantity + " " + estimator,
        MonteCarlo.values(runs, run -> run.last(quantity, estimator).value()),
        expected);
  }

  static void assertPublishedMoments(List<Outcome> runs, int length) {
    for (String name : WindowAccuracy.NAMES) {
      assertEstimate(runs, name, POSTERIOR_MEAN, published(length, "mean", name));
      assertEstimate(runs, name, POSTERIOR_SD, published(length, "sd", name));
    }
  }

  /** It is the evidence that is unbiased, and not its logarithm. */
  static void assertEvidence(List<Outcome> runs, double logEvidence) {
    MonteCarlo.assertMean(
        "evidence",
        MonteCarlo.values(runs, run -> Math.exp(run.value("log_evidence") - logEvidence)),
        1);
  }

  /** Compares every posterior summary that the runs report with the lattice's. */
  static List<Outcome> assertExact(Task task, Series series, int count) {
    List<Outcome> runs = replicate(task, series, count);
    Reference exact = exact(task, series);
    for (Estimate e : runs.get(0).estimates()) {
      double expected = exact.of(e.step(), e.quantity(), e.estimator());
      if (e.estimator().startsWith("posterior_")) {
        assertEstimate(runs, e.quantity(), e.estimator(), expected);
      } else if (e.quantity().equals("log_evidence")) {
        assertEvidence(runs, expected);
      }
    }
    return runs;
  }

  static StoredSeries missing(int length) {
    return StoredSeries.of(DoubleStream.generate(() -> Double.NaN).limit(length).toArray());
  }
}
