/** The finite hidden Markov model with Gaussian observations, and its exact inference. */
package io.smclab.models.hmm;
