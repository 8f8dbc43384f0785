/** From the checked graph to programs of operations on the whole cloud, and how those run. */
package io.smclab.equations.internal.program;
