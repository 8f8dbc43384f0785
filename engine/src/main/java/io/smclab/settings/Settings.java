package io.smclab.settings;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** Checked values for a list of declared settings. */
public final class Settings {
  private final List<Setting<?>> declared;
  private final Map<String, Object> values;

  private Settings(List<Setting<?>> declared, Map<String, Object> values) {
    this.declared = List.copyOf(declared);
    this.values = values;
  }

  /**
   * Checks the given values and fills in the defaults.
   *
   * @throws SettingException for an unknown key or a value that is not allowed
   */
  public static Settings of(List<Setting<?>> declared, Map<String, ?> given) {
    Map<String, Setting<?>> byName = new LinkedHashMap<>();
    Map<String, Object> values = new HashMap<>();
    for (Setting<?> setting : declared) {
      if (byName.put(setting.name(), setting) != null) {
        throw new IllegalArgumentException("setting '" + setting.name() + "' is declared twice");
      }
      setting.defaultValue().ifPresent(value -> values.put(setting.name(), value));
    }
    given.forEach(
        (name, raw) -> {
          Setting<?> setting = byName.get(name);
          if (setting == null) {
            throw SettingException.unknown("setting", name, byName.keySet());
          }
          values.put(name, setting.parse(raw));
        });
    return new Settings(declared, values);
  }

  /** The value, given or default, if there is one. */
  public <T> Optional<T> find(Setting<T> setting) {
    return Optional.ofNullable(values.get(setting.name())).map(setting::parse);
  }

  /**
   * The value, given or default.
   *
   * @throws SettingException if there is neither
   */
  public <T> T get(Setting<T> setting) {
    return find(setting)
        .orElseThrow(
            () ->
                new SettingException(
                    setting.name(), setting.name() + " must be given: " + setting.help()));
  }

  /** The value of a setting whose range fits an {@code int}. */
  public int count(Setting<Long> setting) {
    return Math.toIntExact(get(setting));
  }

  /** The declarations, in their order. */
  public List<Setting<?>> declared() {
    return declared;
  }

  /** Every value, given or default, by name. */
  public SortedMap<String, Object> all() {
    return new TreeMap<>(values);
  }

  /** The values that differ from their defaults, by name. */
  public SortedMap<String, Object> changed() {
    SortedMap<String, Object> changed = all();
    for (Setting<?> setting : declared) {
      setting.defaultValue().ifPresent(value -> changed.remove(setting.name(), value));
    }
    return changed;
  }

  /** Whether a setting has a value that is neither its default nor its first default. */
  public boolean isChosen(Setting<?> setting) {
    return changed().containsKey(setting.name()) && !find(setting).equals(setting.firstDefault());
  }
}
