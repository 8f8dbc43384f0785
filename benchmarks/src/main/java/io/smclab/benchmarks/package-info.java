/** The engine's speed beside its peers. Start it with {@code benchmarks/run}. */
package io.smclab.benchmarks;
