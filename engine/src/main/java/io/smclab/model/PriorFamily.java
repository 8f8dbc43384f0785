package io.smclab.model;

import io.smclab.settings.Range;
import io.smclab.settings.Setting;
import io.smclab.settings.SettingException;
import io.smclab.settings.Settings;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/** The families of priors, and the names under which a study file gives their arguments. */
enum PriorFamily {
  NORMAL,
  LOG_NORMAL,
  GAMMA,
  INVERSE_GAMMA,
  BETA,
  UNIFORM,
  EXPONENTIAL,
  DIRICHLET;

  /** An argument, and perhaps a second name under which a function of it may be given. */
  private record Argument(Setting<Double> own, Setting<Double> other, DoubleUnaryOperator convert) {
    static Argument of(String name, Range range) {
      return new Argument(Setting.real(name, range, ""), null, null);
    }

    static Argument positive(String name) {
      return of(name, Range.POSITIVE);
    }

    Argument or(String name, DoubleUnaryOperator conversion) {
      return new Argument(own, Setting.real(name, Range.POSITIVE, ""), conversion);
    }

    Argument orElse(double value) {
      return new Argument(own.orElse(value), null, null);
    }

    Stream<Setting<?>> spellings() {
      return other == null ? Stream.of(own) : Stream.of(own, other);
    }

    double read(Settings given, String family) {
      Optional<Double> direct = given.find(own);
      Optional<Double> indirect = other == null ? Optional.empty() : given.find(other);
      if (direct.isPresent() == indirect.isPresent()) {
        throw new SettingException(
            List.of(),
            "a prior of family "
                + family
                + " needs "
                + (other == null ? own.name() : "one of " + own.name() + " and " + other.name()));
      }
      return direct.orElseGet(() -> own.parse(convert.applyAsDouble(indirect.orElseThrow())));
    }
  }

  private List<Argument> arguments() {
    Argument lower = Argument.of("lower", Range.ANY);
    Argument upper = Argument.of("upper", Range.ANY);
    Argument shape = Argument.positive("shape");
    Argument rate = Argument.positive("rate");
    return switch (this) {
      case NORMAL ->
          List.of(
              Argument.of("mean", Range.ANY), Argument.positive("sd").or("variance", Math::sqrt));
      case LOG_NORMAL -> List.of(Argument.of("log_mean", Range.ANY), Argument.positive("log_sd"));
      case GAMMA -> List.of(shape, rate.or("scale", scale -> 1 / scale));
      case INVERSE_GAMMA -> List.of(shape, Argument.positive("scale"));
      case BETA ->
          List.of(
              Argument.positive("alpha"),
              Argument.positive("beta"),
              lower.orElse(0),
              upper.orElse(1));
      case UNIFORM -> List.of(lower, upper);
      case EXPONENTIAL -> List.of(rate.or("mean", mean -> 1 / mean));
      case DIRICHLET -> List.of(Argument.positive("concentration"));
    };
  }

  static PriorFamily named(String key) {
    List<String> keys = Arrays.stream(values()).map(PriorFamily::key).toList();
    if (!keys.contains(key)) {
      throw SettingException.unknown("family of priors", key, keys);
    }
    return values()[keys.indexOf(key)];
  }

  String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  double[] read(Object raw) {
    List<Setting<?>> declared = arguments().stream().flatMap(Argument::spellings).toList();
    List<String> names = declared.stream().map(Setting::name).toList();
    if (!(raw instanceof Map<?, ?> map)) {
      throw new SettingException(
          List.of(),
          "the arguments of "
              + key()
              + " go by name ("
              + String.join(", ", names)
              + "); got "
              + raw);
    }
    Map<String, Object> given = new LinkedHashMap<>();
    map.forEach((name, value) -> given.put(String.valueOf(name), value));
    for (String name : given.keySet()) {
      if (!names.contains(name)) {
        throw SettingException.unknown(key() + " argument", name, names);
      }
    }
    Settings settings = Settings.of(declared, given);
    double[] values = arguments().stream().mapToDouble(a -> a.read(settings, key())).toArray();
    if (names.contains("upper")) {
      double width = values[values.length - 1] - values[values.length - 2];
      if (!Range.POSITIVE.contains(width)) {
        throw new SettingException(
            List.of(), "upper must be above lower, by a finite width; got " + given);
      }
    }
    return values;
  }

  SortedMap<String, Object> write(double[] values) {
    SortedMap<String, Object> named = new TreeMap<>();
    List<Argument> arguments = arguments();
    for (int k = 0; k < values.length; k++) {
      named.put(arguments.get(k).own().name(), values[k]);
    }
    return named;
  }
}
