package io.smclab.equations;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * A seeded random model, as text and as a naive evaluator for one particle that shares no code with
 * the compiler. Each expression knows bounds on its values, so that none overflows or is undefined.
 */
final class RandomModel {
  static final int DEEPEST_LAG = 3;
  static final double STATE_BOUND = 12;

  /** One particle, with the whole past of every series. */
  static final class Particle {
    final Map<String, List<Double>> past = new HashMap<>();
    double[] theta;
    int time;

    // The place of the present in each list.
    int now;

    double read(String name, int lag) {
      return past.get(name).get(now - lag);
    }
  }

  record Term(String text, ToDoubleFunction<Particle> value, double low, double high) {
    double at(Particle particle) {
      return value.applyAsDouble(particle);
    }

    double size() {
      return Math.max(Math.abs(low), Math.abs(high));
    }
  }

  /** A formula has the law "=" and no second argument. */
  record Line(String law, Term first, Term second) {}

  final Map<String, Line> states = new LinkedHashMap<>();
  final Map<String, Line> observed = new LinkedHashMap<>();
  final int substeps;

  private final Random random;
  private final List<String> stateNames = new ArrayList<>();
  private final List<String> present = new ArrayList<>();
  private boolean readsPast = true;

  RandomModel(long seed) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    substeps = random.nextInt(4) == 0 ? 3 : 1;
    for (int k = 1 + random.nextInt(4); k > 0; k--) {
      stateNames.add("x" + k);
    }
    Collections.shuffle(stateNames, random);
    for (String name : stateNames) {
      states.put(name, stateLine());
      present.add(name);
    }
    readsPast = substeps == 1;
    for (int k = 1 + random.nextInt(2); k > 0; k--) {
      observed.put("y" + k, observationLine());
    }
  }

  // Draws within a row cannot be seen from outside, so with substeps only the starts are random.
  private Line stateLine() {
    Term mean = within(any(3), 4);
    if (random.nextInt(3) == 0 || substeps > 1) {
      return random.nextBoolean() ? new Line("=", mean, null) : new Line("sd", mean, number(0));
    }
    return new Line(random.nextBoolean() ? "sd" : "var", mean, within(positive(2), 1));
  }

  // The first column may be read with a lag, so it is kept as small as a state.
  private Line observationLine() {
    return switch (random.nextInt(observed.isEmpty() ? 2 : 5)) {
      case 0 -> new Line("sd", within(any(2), 4), within(positive(3), 1));
      case 1 -> new Line("var", within(any(2), 4), within(positive(3), 1));
      case 2 -> new Line("laplace", any(2), positive(2));
      default -> new Line("poisson", positive(3), null);
    };
  }

  /** The name of the observed column that equations may read with a lag. */
  String firstColumn() {
    return observed.keySet().iterator().next();
  }

  String text(Random order) {
    List<String> lines = new ArrayList<>();
    for (Map<String, Line> group : List.of(states, observed)) {
      group.forEach((name, line) -> lines.add(name + "[t] " + rightSide(line)));
    }
    for (String name : stateNames) {
      lines.add(name + "[1 - k] ~ uniform(-1, 1) for k in 1.." + DEEPEST_LAG);
    }
    lines.add(firstColumn() + "[1 - k] = 0.5 for k in 1.." + DEEPEST_LAG);
    lines.add("u[1 - k] = 0.5 for k in 1.." + DEEPEST_LAG);
    lines.add("d = a * b[2] - 1");
    lines.add("substeps " + substeps);
    lines.add("input u");
    lines.add("parameter a in (-2, 2), b[3] in (0.5, 2)");
    lines.add("observed " + String.join(", ", observed.keySet()));
    Collections.shuffle(lines, order);
    return String.join("\n", lines).replace("LAGGED", firstColumn());
  }

  private static String rightSide(Line line) {
    String first = line.first.text;
    return switch (line.law) {
      case "=" -> "= " + first;
      case "poisson" -> "~ poisson(" + first + ")";
      case "laplace" -> "~ laplace(" + first + ", scale = " + line.second.text + ")";
      default -> "~ normal(" + first + ", " + line.law + " = " + line.second.text + ")";
    };
  }

  static double sd(Line line, Particle particle) {
    double spread = line.second == null ? 0 : line.second.at(particle);
    return line.law.equals("var") ? Math.sqrt(spread) : spread;
  }

  static double logDensity(Line line, Particle particle, double y) {
    double mean = line.first.at(particle);
    double sd = sd(line, particle);
    return switch (line.law) {
      case "poisson" -> y * Math.log(mean) - mean - LogGamma.value(y + 1);
      case "laplace" -> -Math.abs(y - mean) / sd - Math.log(2 * sd);
      default -> Fixtures.logNormal(y, mean, sd * sd);
    };
  }

  private static Term number(double value) {
    return new Term(Double.toString(value), p -> value, value, value);
  }

  private static Term within(Term x, double bound) {
    return x.size() <= bound ? x : times(number(bound / x.size()), x);
  }

  private static Term times(Term x, Term y) {
    double size = x.size() * y.size();
    return binary(
        "(%s * %s)", x, y, (a, b) -> a * b, x.low > 0 && y.low > 0 ? x.low * y.low : -size, size);
  }

  private static Term over(Term x, Term y) {
    double size = x.size() / y.low;
    return binary("(%s / %s)", x, y, (a, b) -> a / b, x.low > 0 ? x.low / y.high : -size, size);
  }

  private static Term plus(Term x, Term y) {
    return binary("(%s + %s)", x, y, Double::sum, x.low + y.low, x.high + y.high);
  }

  private static Term binary(
      String form, Term x, Term y, DoubleBinaryOperator f, double low, double high) {
    String text = String.format(form, x.text, y.text);
    return new Term(text, p -> f.applyAsDouble(x.at(p), y.at(p)), low, high);
  }

  private static Term unary(String form, Term x, DoubleUnaryOperator f, double low, double high) {
    return new Term(String.format(form, x.text), p -> f.applyAsDouble(x.at(p)), low, high);
  }

  private static Term rising(String name, Term x, DoubleUnaryOperator f) {
    return unary(name + "(%s)", x, f, f.applyAsDouble(x.low), f.applyAsDouble(x.high));
  }

  private Term positive(int depth) {
    int k = random.nextInt(3);
    return switch (random.nextInt(depth == 0 ? 2 : 12)) {
      case 0 -> number(0.5 + random.nextInt(4) / 2.0);
      case 1 -> new Term("b[" + (k + 1) + "]", p -> p.theta[1 + k], 0.5, 2);
      case 2, 3, 4 -> rising("exp", within(any(depth - 1), 3), Math::exp);
      case 5, 6 -> times(positive(depth - 1), positive(depth - 1));
      case 7 -> over(positive(depth - 1), positive(depth - 1));
      case 8 -> rising("sqrt", positive(depth - 1), Math::sqrt);
      case 9 -> plus(positive(depth - 1), positive(depth - 1));
      case 10 -> rising("expit", within(any(depth - 1), 3), x -> 1 / (1 + Math.exp(-x)));
      default -> {
        Term x = any(depth - 1);
        yield new Term(
            "b[1 + mod(floor(" + x.text + " + 0.1234567), 3)]",
            p -> p.theta[1 + Math.floorMod((long) Math.floor(x.at(p) + 0.1234567), 3)],
            0.5,
            2);
      }
    };
  }

  private Term any(int depth) {
    if (depth == 0) {
      return leaf();
    }
    Term x = any(depth - 1);
    Term y = any(random.nextInt(depth));
    double size = Math.max(x.size(), y.size());
    return switch (random.nextInt(20)) {
      case 0, 1, 2 -> plus(x, y);
      case 3, 4 -> binary("(%s - %s)", x, y, (a, b) -> a - b, x.low - y.high, x.high - y.low);
      case 5, 6, 7 -> times(x, y);
      case 8 -> over(x, positive(depth - 1));
      case 9 -> positive(depth);
      case 10 -> rising("log", positive(depth), Math::log);
      case 11 -> unary("(-%s^2)", x, a -> -a * a, -size * size, 0);
      case 12 -> rising("tanh", x, Math::tanh);
      case 13 -> unary("sin(%s)", within(x, 10), Math::sin, -1, 1);
      case 14 -> unary("abs(%s)", x, Math::abs, 0, size);
      case 15 -> binary("max(%s, %s)", x, y, Math::max, -size, size);
      case 16 -> binary("(%s^%s)", within(positive(0), 2), within(x, 2), Math::pow, 0.25, 4);
      case 17 -> unary("sum(%s / i for i in 1..3)", leaf(), a -> a * 11 / 6, -25, 25);
      default -> {
        Term c = leaf();
        Term d = leaf();
        yield new Term(
            String.format(
                "(if %s > 0.123 and not %s >= 0.321 then %s else %s)",
                c.text, d.text, x.text, y.text),
            p -> c.at(p) > 0.123 && d.at(p) < 0.321 ? x.at(p) : y.at(p),
            -size,
            size);
      }
    };
  }

  private Term leaf() {
    int lag = 1 + random.nextInt(DEEPEST_LAG);
    int kind = random.nextInt(12);
    if (kind < 4 && !present.isEmpty()) {
      return series(present.get(random.nextInt(present.size())), 0);
    } else if (kind < 7 && readsPast) {
      return series(stateNames.get(random.nextInt(stateNames.size())), lag);
    } else if (kind == 7 && substeps == 1) {
      return series("LAGGED", lag);
    } else if (kind == 8 && substeps == 1) {
      return series("u", lag - 1);
    }
    return switch (random.nextInt(4)) {
      case 0 -> new Term("a", p -> p.theta[0], -2, 2);
      case 1 -> new Term("d", p -> p.theta[0] * p.theta[2] - 1, -5, 3);
      case 2 -> new Term("(t * dt)", p -> (double) p.time / substeps, 0, 10);
      default -> positive(0);
    };
  }

  private static Term series(String name, int lag) {
    return new Term(name + "[t - " + lag + "]", p -> p.read(name, lag), -STATE_BOUND, STATE_BOUND);
  }
}
