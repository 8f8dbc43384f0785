package io.smclab.study;

import io.smclab.settings.Range;
import io.smclab.settings.Setting;
import java.util.List;
import java.util.Optional;

/** Reads a study's {@code precision}. */
final class PrecisionSection {
  private static final String QUANTITIES = "quantities";
  private static final long USUAL_LEAST = 20;
  private static final Setting<String> MEASURE =
      Setting.choice("measure", Precision.MEASURES, "the measure to pin down");
  private static final Setting<Double> TARGET =
      Setting.real("target_mcse", Range.POSITIVE, "the Monte Carlo standard error to reach");
  private static final Setting<Long> LEAST =
      Keys.count("min_replications", 2, "the least that a cell gets");
  private static final Setting<Long> MOST =
      Keys.count("max_replications", 2, "the most that a cell gets");

  private PrecisionSection() {}

  static Optional<Precision> of(Node study) {
    if (!study.has(Keys.PRECISION)) {
      return Optional.empty();
    }
    Node node = study.section(Keys.PRECISION);
    node.refuseKeysOtherThan(
        List.of(MEASURE.name(), QUANTITIES, TARGET.name(), LEAST.name(), MOST.name()),
        "key of precision");
    Optional<Long> replications =
        study.find(Keys.REPLICATIONS.name()).map(given -> given.as(Keys.REPLICATIONS));
    long most = required(node, MOST);
    long least = node.read(LEAST).or(() -> replications).orElse(Math.min(USUAL_LEAST, most));
    if (replications.isPresent() && (replications.get() != least || least < 2)) {
      throw study
          .nearest(List.of(Keys.REPLICATIONS.name()))
          .mistake(
              "with 'precision', replications is the least that a cell gets: make it 2 or more, and give it or min_replications, not both");
    }
    if (most < least) {
      throw node.nearest(List.of(MOST.name()))
          .mistake("max_replications is " + most + ", below the least, " + least);
    }
    List<Node> quantities =
        node.find(QUANTITIES)
            .map(list -> list.isList() ? list.items() : List.of(list))
            .orElse(List.of());
    return Optional.of(
        new Precision(
            required(node, MEASURE),
            quantities.stream().map(name -> name.text("each quantity")).toList(),
            required(node, TARGET),
            (int) least,
            (int) most));
  }

  private static <T> T required(Node node, Setting<T> setting) {
    return node.read(setting)
        .orElseThrow(
            () ->
                node.mistake(
                    "precision needs '"
                        + setting.name()
                        + "': "
                        + setting.help()
                        + " ("
                        + setting.allowed()
                        + ")"));
  }
}
