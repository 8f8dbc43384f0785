/** Empirical Bayes: the hyperparameters of a prior, learned while a Gibbs sampler runs. */
package io.smclab.ml.empirical;
