/** Tests of a model against itself. */
package io.smclab.check;
