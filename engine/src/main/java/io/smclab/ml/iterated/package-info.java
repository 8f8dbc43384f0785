/** Maximum likelihood by iterated filtering, for any model that can be simulated. */
package io.smclab.ml.iterated;
