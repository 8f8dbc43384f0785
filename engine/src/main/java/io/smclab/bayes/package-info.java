/** The Bayesian methods: particle MCMC, SMC^2 and its fixed-window version. */
package io.smclab.bayes;
