package io.smclab.equations.internal.graph;

import io.smclab.equations.internal.syntax.Expr;
import io.smclab.equations.internal.syntax.Family;
import io.smclab.equations.internal.syntax.Mistake;
import io.smclab.equations.internal.syntax.Syntax.Bounds;
import io.smclab.equations.internal.syntax.Syntax.Declaration;
import io.smclab.equations.internal.syntax.Syntax.Draw;
import io.smclab.model.Domain;
import io.smclab.model.Parameter;
import io.smclab.model.ParameterSpace;
import io.smclab.model.Prior;
import io.smclab.settings.Range;
import io.smclab.settings.SettingException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Pass 5: the parameters' domains, values and priors, as the engine has them. */
final class Parameters {
  final List<Parameter> list = new ArrayList<>();
  final Map<String, Object> defaults = new LinkedHashMap<>();
  final Map<String, Prior> priors = new LinkedHashMap<>();

  private final Elements elements;
  private final boolean hasOptions;

  Parameters(Elements elements, boolean hasOptions) {
    this.elements = elements;
    this.hasOptions = hasOptions;
  }

  void add(Table table) {
    Declaration declaration = table.declaration;
    List<Integer> shape = new ArrayList<>();
    for (int extent : table.extents) {
      shape.add(extent);
    }
    Parameter parameter = new Parameter(table.name, domain(table), shape, declaration.help());
    list.add(parameter);
    if (declaration.value() != null) {
      addDefault(table, parameter, declaration.value());
    }
    if (declaration.law() != null) {
      priors.put(table.name, prior(parameter, declaration.law()));
    }
  }

  private Domain domain(Table table) {
    Bounds bounds = table.declaration.bounds();
    if (bounds == null) {
      return Domain.REAL;
    }
    if (bounds.isProbabilities()) {
      if (table.extents.length == 0) {
        throw new Mistake(
            bounds.at(),
            "probabilities are a vector or matrix; write " + table.name + "[n], or in (0, 1)");
      }
      return Domain.SIMPLEX;
    }
    double lower = bounds.lower() == null ? Double.NEGATIVE_INFINITY : fixed(bounds.lower());
    double upper = bounds.upper() == null ? Double.POSITIVE_INFINITY : fixed(bounds.upper());
    try {
      return Domain.of(new Range(lower, bounds.includesLower(), upper, bounds.includesUpper()));
    } catch (IllegalArgumentException e) {
      throw new Mistake(bounds.at(), e.getMessage() + "; write the lower end first");
    }
  }

  private double fixed(Expr expr) {
    return elements.expander.fixed(expr, null, "a domain or a prior") + 0.0;
  }

  // A value that the options have outgrown is no mistake: the study can give another.
  private void addDefault(Table table, Parameter parameter, Expr written) {
    Object value = Elements.shaped(elements.numbers(written), table.extents, 0);
    if (value == null && !hasOptions) {
      throw Elements.wrongShape(table, written.at);
    }
    try {
      if (value != null) {
        ParameterSpace.of(parameter).parse(Map.of(table.name, value));
        defaults.put(table.name, value);
      }
    } catch (SettingException e) {
      if (!hasOptions) {
        throw new Mistake(written.at, e.getMessage() + "; write a value in the domain");
      }
    }
  }

  private Prior prior(Parameter parameter, Draw law) {
    if ((law.family() == Family.DIRICHLET) != (parameter.domain() == Domain.SIMPLEX)) {
      throw new Mistake(
          law.at(),
          "probabilities, and nothing else, take a dirichlet prior; write p[n] probabilities ~ dirichlet(1)");
    }
    Prior prior;
    try {
      prior = Prior.of(law.family().spelling().replace('_', '-'), arguments(law));
    } catch (SettingException e) {
      throw new Mistake(law.at(), e.getMessage() + "; write other arguments");
    }
    Range range = parameter.domain().range();
    if (prior.support().lower() >= range.upper() || prior.support().upper() <= range.lower()) {
      throw new Mistake(
          law.at(),
          parameter.name() + " must be " + range + ", where this prior is zero; write another");
    }
    return prior;
  }

  private Map<String, Double> arguments(Draw law) {
    List<String> names = law.names();
    String last = names.isEmpty() ? "" : names.get(names.size() - 1);
    return switch (law.family()) {
      case NORMAL ->
          Map.of("mean", argument(law, 0), last.equals("sd") ? "sd" : "variance", argument(law, 1));
      case LOG_NORMAL -> {
        double spread = argument(law, 1);
        yield Map.of(
            "log_mean", argument(law, 0), "log_sd", last.equals("sd") ? spread : Math.sqrt(spread));
      }
      case GAMMA -> {
        double shape = argument(law, 0);
        yield last.equals("mean")
            ? Map.of("shape", shape, "rate", shape / argument(law, 1))
            : Map.of("shape", shape, last, argument(law, 1));
      }
      case INVERSE_GAMMA -> {
        double shape = argument(law, 0);
        double given = argument(law, 1);
        double scale =
            last.equals("mean")
                ? given * Math.max(0, shape - 1)
                : last.equals("rate") ? 1 / given : given;
        yield Map.of("shape", shape, "scale", scale);
      }
      case EXPONENTIAL -> Map.of(last.equals("rate") ? "rate" : "mean", argument(law, 0));
      case BETA, UNIFORM -> Map.of(names.get(0), argument(law, 0), last, argument(law, 1));
      case DIRICHLET -> Map.of(last, concentration(law.arguments().get(0)));
      default ->
          throw new Mistake(
              law.at(),
              law.family().spelling()
                  + " cannot be a prior; write normal, log_normal, gamma, inverse_gamma, exponential, beta or uniform");
    };
  }

  private double argument(Draw law, int position) {
    return fixed(law.arguments().get(position));
  }

  private double concentration(Expr expr) {
    List<Expr> items = expr.kind == Expr.Kind.LIST ? expr.parts : List.of(expr);
    for (Expr item : items) {
      if (fixed(item) != fixed(items.get(0))) {
        throw new Mistake(item.at, "a dirichlet prior has one concentration; write dirichlet(1)");
      }
    }
    return fixed(items.get(0));
  }
}
