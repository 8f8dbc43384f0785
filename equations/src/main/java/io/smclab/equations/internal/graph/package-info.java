/**
 * From statements to the checked graph: one scalar variable for each element, each with its law or
 * formula, in an order in which they can be computed. It says what a model means, and nothing about
 * how to run it.
 */
package io.smclab.equations.internal.graph;
