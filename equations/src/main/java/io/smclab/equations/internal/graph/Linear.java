package io.smclab.equations.internal.graph;

import java.util.Map;

/**
 * An expression as a constant and a weighted sum of terms. See {@link Linearizer}.
 *
 * @param terms each term with its coefficient, in the order in which they were written
 */
public record Linear(Node constant, Map<Node, Node> terms) {}
