package io.smclab.models.factorial;

import static io.smclab.models.factorial.FactorialSources.BETA0;
import static io.smclab.models.factorial.FactorialSources.BETA1;
import static io.smclab.models.factorial.FactorialSources.OBS_VAR;

import io.smclab.method.Estimate;
import io.smclab.method.Run;
import io.smclab.ml.empirical.EmpiricalBayes;
import io.smclab.ml.empirical.GibbsChain;
import io.smclab.model.Constraints;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The sampler as one run of empirical Bayes drives it, with what it reports. */
final class FactorialChain implements GibbsChain {
  private final SourceSampler sampler;
  private final Optional<Activity> truth;
  private final boolean drawsNoise;
  private final boolean sampled;
  private double obsVar;

  FactorialChain(SourcePrior prior, Run run, Optional<Activity> truth) {
    this.truth = truth;
    sampler =
        new SourceSampler(
            prior,
            new Mixture(run.stored()),
            run.settings().count(EmpiricalBayes.PARTICLES),
            run.random());
    drawsNoise = run.task().free().contains(OBS_VAR);
    sampled = EmpiricalBayes.usesSampledStatistics(run);
  }

  @Override
  public void sweep(double[] theta) {
    sampler.sweep(theta[BETA0], theta[BETA1], theta[OBS_VAR]);
    if (drawsNoise) {
      theta[OBS_VAR] = sampler.drawNoiseVariance();
    }
    obsVar = theta[OBS_VAR];
    sampler.impute(obsVar);
  }

  @Override
  public double[] statistics(double[] theta) {
    return sampled
        ? PersistenceFit.sampled(sampler.sources())
        : PersistenceFit.integrated(sampler.sources());
  }

  @Override
  public void maximize(double[] statistics, Constraints constraints, double[] theta) {
    PersistenceFit.maximize(statistics, constraints, theta);
  }

  @Override
  public Map<String, Double> measures() {
    Activity activity = activity();
    Map<String, Double> measures = new TreeMap<>();
    measures.put("sources", (double) activity.count());
    measures.put("switches", (double) activity.switches());
    measures.put("complete_loglik", sampler.completeLogLikelihood(obsVar));
    truth.ifPresent(known -> measures.put("activity_error", activity.error(known)));
    return measures;
  }

  @Override
  public void report(Run run, long step, double[] theta) {
    truth.map(activity()::matchedTo).orElseGet(this::activity).record(run, step, "");
    truth.ifPresent(
        known -> {
          known.record(run, step, "true_");
          run.record(step, "true_sources", Estimate.PLAIN, (double) known.count());
          run.record(step, "true_switches", Estimate.PLAIN, known.switches());
        });
    run.record(step, "length", Estimate.PLAIN, sampler.path().length - 1.0);
  }

  private Activity activity() {
    return Activity.of(sampler.path(), sampler.sources().size());
  }
}
