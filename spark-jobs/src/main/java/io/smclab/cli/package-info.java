/** The command line: one {@link io.smclab.cli.Subcommand} a file, and what they share. */
package io.smclab.cli;
