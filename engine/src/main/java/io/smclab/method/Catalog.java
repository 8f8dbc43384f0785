package io.smclab.method;

import io.smclab.model.Model;
import io.smclab.settings.Names;
import io.smclab.settings.SettingException;
import java.util.List;
import java.util.Locale;
import java.util.ServiceLoader;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/** The models and methods that a class loader offers, built-in or from a user's jar. */
public final class Catalog {
  private final SortedMap<String, Model> models;
  private final SortedMap<String, Method> methods;

  private Catalog(ClassLoader loader) {
    models = index(Model.class, Model::name, loader);
    methods = index(Method.class, Method::name, loader);
  }

  /**
   * Loads every registered model and method.
   *
   * @throws SettingException if two share a name, or one cannot be loaded
   */
  public static Catalog load(ClassLoader loader) {
    return new Catalog(loader);
  }

  private static <T> SortedMap<String, T> index(
      Class<T> service, Function<T, String> nameOf, ClassLoader loader) {
    String kind = service.getSimpleName().toLowerCase(Locale.ROOT);
    SortedMap<String, T> found = new TreeMap<>();
    try {
      for (T item : ServiceLoader.load(service, loader)) {
        T earlier = found.put(nameOf.apply(item), item);
        if (earlier != null) {
          throw new SettingException(
              kind,
              "two "
                  + kind
                  + "s are named '"
                  + nameOf.apply(item)
                  + "': "
                  + earlier.getClass().getName()
                  + " and "
                  + item.getClass().getName());
        }
      }
    } catch (java.util.ServiceConfigurationError | LinkageError e) {
      throw new SettingException(
          kind,
          "a "
              + kind
              + " cannot be loaded: "
              + e.getMessage()
              + (e.getCause() == null ? "" : " (" + e.getCause() + ")"));
    }
    return found;
  }

  /** The models, by name. */
  public List<Model> models() {
    return List.copyOf(models.values());
  }

  /** The methods, by name. */
  public List<Method> methods() {
    return List.copyOf(methods.values());
  }

  /**
   * A model by its name.
   *
   * @throws SettingException with the nearest name, if there is none
   */
  public Model model(String name) {
    return named("model", name, models);
  }

  /**
   * A method by its name.
   *
   * @throws SettingException with the nearest name, if there is none
   */
  public Method method(String name) {
    return named("method", name, methods);
  }

  private static <T> T named(String kind, String name, SortedMap<String, T> items) {
    T item = items.get(name);
    if (item == null) {
      throw new SettingException(kind, Names.unknown(kind, name, items.keySet()));
    }
    return item;
  }
}
