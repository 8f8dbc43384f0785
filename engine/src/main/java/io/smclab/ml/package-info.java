/** Likelihood methods: filtering, smoothing and maximum likelihood. */
package io.smclab.ml;
