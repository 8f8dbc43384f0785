package io.smclab.bayes;

import io.smclab.method.Task;
import io.smclab.settings.Names;
import io.smclab.settings.Setting;
import io.smclab.settings.SettingException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The groups of coordinates that move together. */
final class Blocks {
  static final Setting<Object> BLOCKS =
      Setting.tree(
          "blocks",
          "lists of parameter names, such as [[kappa, delta], [gamma]]",
          Blocks::canonical,
          "the parameters that move together; those not listed form one more block, and each block costs a pass over the data");

  private Blocks() {}

  private static Object canonical(Object raw) {
    if (raw instanceof List<?> blocks
        && blocks.stream().allMatch(block -> block instanceof List<?> names && !names.isEmpty())) {
      return blocks.stream()
          .map(block -> ((List<?>) block).stream().map(String::valueOf).sorted().toList())
          .toList();
    }
    throw new SettingException(List.of(), "blocks must be " + BLOCKS.allowed() + "; got " + raw);
  }

  /** The coordinates of each block. Together they cover every coordinate once. */
  static List<int[]> of(Task task, JointPrior prior) {
    Map<String, int[]> left = new LinkedHashMap<>(prior.coordinatesByName());
    List<int[]> blocks = new ArrayList<>();
    for (Object names : (List<?>) task.settings().find(BLOCKS).orElse(List.of())) {
      blocks.add(take((List<?>) names, left, prior));
    }
    blocks.add(take(List.copyOf(left.keySet()), left, prior));
    blocks.removeIf(block -> block.length == 0);
    return blocks;
  }

  private static int[] take(List<?> names, Map<String, int[]> left, JointPrior prior) {
    IntStream.Builder block = IntStream.builder();
    for (Object item : names) {
      String name = (String) item;
      int[] coordinates = left.remove(name);
      if (coordinates == null) {
        throw new SettingException(
            BLOCKS.name(),
            prior.coordinatesByName().containsKey(name)
                ? name + " is listed twice under blocks"
                : Names.unknown("estimated parameter", name, prior.coordinatesByName().keySet()));
      }
      Arrays.stream(coordinates).forEach(block);
    }
    return block.build().toArray();
  }
}
