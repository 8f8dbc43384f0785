/** Models written as their equations. Start at {@link io.smclab.equations.EquationModel#read}. */
package io.smclab.equations;
