/**
 * Turns the journal's runs into the four tables, with Monte Carlo standard errors. Start at {@link
 * io.smclab.summary.Tabulation}.
 */
package io.smclab.summary;
