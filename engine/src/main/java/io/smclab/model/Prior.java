package io.smclab.model;

import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;
import io.smclab.settings.Range;
import io.smclab.settings.SettingException;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.hipparchus.special.Beta;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;

/**
 * The prior law of a parameter. The elements of a vector are independent under it. Where it reaches
 * beyond the parameter's domain, the Bayesian methods cut it off and normalise what is left.
 */
public final class Prior {
  private final PriorFamily family;
  private final double[] arguments;
  private final double first;
  private final double second;
  private final Range support;
  private final double logConstant;

  private Prior(PriorFamily family, double[] arguments) {
    this.family = family;
    this.arguments = arguments;
    first = arguments[0];
    second = arguments.length > 1 ? arguments[1] : 1;
    support =
        switch (family) {
          case NORMAL -> Range.ANY;
          case UNIFORM, BETA ->
              Range.open(arguments[arguments.length - 2], arguments[arguments.length - 1]);
          default -> Range.POSITIVE;
        };
    logConstant =
        switch (family) {
          case NORMAL, LOG_NORMAL -> Kernels.logNormalDensity(0, 0, 1) - Kernels.log(second);
          case GAMMA, INVERSE_GAMMA -> first * Kernels.log(second) - Gamma.logGamma(first);
          case BETA -> -Beta.logBeta(first, second) - Kernels.log(width());
          case UNIFORM -> -Kernels.log(width());
          case EXPONENTIAL -> Kernels.log(first);
          case DIRICHLET -> -Gamma.logGamma(first);
        };
  }

  /**
   * A prior as a study file spells it, such as {@code {gamma: {shape: 1, rate: 1}}}.
   *
   * @throws SettingException for an unknown family, or a missing, unknown or invalid argument
   */
  public static Prior parse(Object spelling) {
    if (!(spelling instanceof Map<?, ?> map && map.size() == 1)) {
      throw new SettingException(
          List.of(),
          "a prior is one family with its arguments by name, such as {gamma: {shape: 1, rate: 1}}; got "
              + spelling);
    }
    Map.Entry<?, ?> entry = map.entrySet().iterator().next();
    PriorFamily family = PriorFamily.named(String.valueOf(entry.getKey()));
    try {
      return new Prior(family, family.read(entry.getValue()));
    } catch (SettingException e) {
      throw e.under(family.key());
    }
  }

  /** A prior by the names of a study file: {@code of("gamma", Map.of("shape", 1, "rate", 1))}. */
  public static Prior of(String family, Map<String, ? extends Number> arguments) {
    return parse(Map.of(family, arguments));
  }

  /** The one canonical spelling, which {@link #parse} reads back. */
  public SortedMap<String, Object> spelling() {
    return new TreeMap<>(Map.of(family.key(), family.write(arguments)));
  }

  /** Where the density is positive. */
  public Range support() {
    return support;
  }

  /**
   * Whether it is a law for rows of probabilities. Its {@link #sample} and {@link #logDensity} are
   * then those of the gamma variates which, divided by their sum, make a row.
   */
  public boolean isDirichlet() {
    return family == PriorFamily.DIRICHLET;
  }

  /** The log-density of the row of probabilities {@code values[from..from + length)}. */
  public double logRowDensity(double[] values, int from, int length) {
    double sum = Gamma.logGamma(length * first) + 1;
    for (int i = from; i < from + length; i++) {
      sum += logDensity(values[i]);
    }
    return sum;
  }

  /** The normalised log-density, minus infinity outside the support. */
  public double logDensity(double x) {
    if (!support.contains(x)) {
      return Double.NEGATIVE_INFINITY;
    }
    return logConstant
        + switch (family) {
          case NORMAL -> -halfSquare(x);
          case LOG_NORMAL -> -halfSquare(Kernels.log(x)) - Kernels.log(x);
          case GAMMA, DIRICHLET -> (first - 1) * Kernels.log(x) - second * x;
          case INVERSE_GAMMA -> -(first + 1) * Kernels.log(x) - second / x;
          case BETA ->
              (first - 1) * Kernels.log((x - support.lower()) / width())
                  + (second - 1) * Kernels.log((support.upper() - x) / width());
          case UNIFORM -> 0;
          case EXPONENTIAL -> -first * x;
        };
  }

  /** The probability of a value below {@code x}, which may be infinite. */
  public double cumulative(double x) {
    if (!support.contains(x)) {
      return x <= support.lower() ? 0 : 1;
    }
    return switch (family) {
      case NORMAL -> normalCumulative(x);
      case LOG_NORMAL -> normalCumulative(Kernels.log(x));
      case GAMMA, DIRICHLET -> Gamma.regularizedGammaP(first, second * x);
      case INVERSE_GAMMA -> Gamma.regularizedGammaQ(first, second / x);
      case BETA -> Beta.regularizedBeta((x - support.lower()) / width(), first, second);
      case UNIFORM -> (x - support.lower()) / width();
      case EXPONENTIAL -> -StrictMath.expm1(-first * x);
    };
  }

  /** One draw. Rounding may put it on an end of the support. */
  public double sample(RandomStream random) {
    return switch (family) {
      case NORMAL -> first + second * random.normal();
      case LOG_NORMAL -> Kernels.exp(first + second * random.normal());
      case GAMMA, DIRICHLET -> random.gamma(first) / second;
      case INVERSE_GAMMA -> second / random.gamma(first);
      case BETA -> support.lower() + width() * random.beta(first, second);
      case UNIFORM -> support.lower() + width() * random.uniform();
      case EXPONENTIAL -> random.exponential() / first;
    };
  }

  private double width() {
    return support.upper() - support.lower();
  }

  private double halfSquare(double x) {
    double z = (x - first) / second;
    return z * z / 2;
  }

  private double normalCumulative(double x) {
    return Erf.erfc((first - x) / (second * Math.sqrt(2))) / 2;
  }

  @Override
  public String toString() {
    return "{" + family.key() + ": " + family.write(arguments).toString().replace("=", ": ") + "}";
  }
}
