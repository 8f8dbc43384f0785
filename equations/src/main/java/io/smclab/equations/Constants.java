package io.smclab.equations;

import io.smclab.equations.internal.graph.Graph;
import io.smclab.equations.internal.syntax.Syntax;
import io.smclab.equations.internal.syntax.Syntax.Declaration;
import io.smclab.equations.internal.syntax.Syntax.Role;
import io.smclab.settings.Range;
import io.smclab.settings.Setting;
import io.smclab.settings.SettingException;
import java.util.ArrayList;
import java.util.List;

/** A file's constants as a model's options. One that is worked out from others has no default. */
final class Constants {
  private static final String LISTS =
      "a list of numbers, a list of such lists, or one number for all";

  private Constants() {}

  static List<Setting<?>> options(Syntax syntax, Graph graph) {
    List<Setting<?>> options = new ArrayList<>();
    for (Declaration constant : syntax.declarations()) {
      if (constant.role() == Role.CONSTANT) {
        String help = constant.help().isEmpty() ? "a constant of the equations" : constant.help();
        Setting<?> option =
            constant.shape().isEmpty()
                ? Setting.real(constant.name(), Range.ANY, help)
                : Setting.tree(constant.name(), LISTS, raw -> numbers(raw, 2), help);
        options.add(withDefault(option, graph.constants().get(constant.name())));
      }
    }
    return List.copyOf(options);
  }

  private static <T> Setting<T> withDefault(Setting<T> setting, Object value) {
    return value == null ? setting : setting.orElse(setting.parse(value));
  }

  private static Object numbers(Object raw, int depth) {
    if (raw instanceof Number number && Double.isFinite(number.doubleValue())) {
      return number.doubleValue() + 0.0;
    }
    if (depth == 0 || !(raw instanceof List<?> items)) {
      throw new SettingException(List.of(), "this constant must be " + LISTS + "; got " + raw);
    }
    List<Object> numbers = new ArrayList<>();
    for (Object item : items) {
      numbers.add(numbers(item, depth - 1));
    }
    return List.copyOf(numbers);
  }
}
