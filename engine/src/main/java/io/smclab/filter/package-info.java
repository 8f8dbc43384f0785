/**
 * The particle filter, resampling, the conditional filter, and what every filter and smoother
 * offers.
 */
package io.smclab.filter;
