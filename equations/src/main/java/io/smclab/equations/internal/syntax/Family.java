package io.smclab.equations.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The laws, and how their arguments are written. The names enter fingerprints. */
public enum Family {
  NORMAL(1, "mean,sd var"),
  LOG_NORMAL(1, "mean,sd var"),
  STUDENT_T(1, "centre,scale,df"),
  LAPLACE(1, "centre,scale"),
  CAUCHY(1, "centre,scale"),
  GAMMA(1, "shape,rate scale mean"),
  INVERSE_GAMMA(1, "shape,scale rate mean"),
  EXPONENTIAL(0, "rate scale mean"),
  BETA(2, "alpha,beta"),
  UNIFORM(2, "lower,upper"),
  POISSON(1, "mean"),
  BERNOULLI(1, "chance"),
  BINOMIAL(2, "trials,chance"),
  NEGATIVE_BINOMIAL(0, "mean,size"),
  CATEGORICAL(1, "chances"),
  DIRICHLET(1, "concentration"),
  STATIONARY(0, ""),
  DIFFUSE(0, "");

  /** How many arguments, from the first, need no name. */
  final int unnamed;

  private final String signature;

  Family(int unnamed, String signature) {
    this.unnamed = unnamed;
    this.signature = signature;
  }

  static Family named(String name) {
    for (Family family : values()) {
      if (family.spelling().equals(name)) {
        return family;
      }
    }
    return null;
  }

  /** The name in a model file. */
  public String spelling() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Whether it stands for a kind of start, and has no arguments. */
  public boolean isStart() {
    return signature.isEmpty();
  }

  /** For each argument, the names under which it may be given. */
  List<List<String>> arguments() {
    List<List<String>> arguments = new ArrayList<>();
    for (String names : signature.split(",", -1)) {
      arguments.add(List.of(names.split(" ", -1)));
    }
    return arguments;
  }
}
