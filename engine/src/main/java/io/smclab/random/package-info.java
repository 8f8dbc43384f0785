/** Keyed random streams, with samplers that fill whole arrays. */
package io.smclab.random;
