/** From the text of a model file to its statements. */
package io.smclab.equations.internal.syntax;
