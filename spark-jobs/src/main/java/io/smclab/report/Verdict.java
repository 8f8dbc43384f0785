package io.smclab.report;

import io.smclab.store.Row;
import java.util.Map;

/**
 * A row of the report's first table in which several cells compete.
 *
 * @param best the final row of {@code summary} with the least measure
 * @param measure {@code mse}, or {@code variance} in a study without a reference
 * @param data the swept settings that make the data, which the rivals share
 * @param rivals how many other cells took part
 * @param close how many of them the best does not beat by more than the Monte Carlo error
 * @param hasError whether there are enough runs to give that error
 */
public record Verdict(
    Row best, String measure, Map<String, Object> data, int rivals, int close, boolean hasError) {}
