/** What a state-space model is: the base interface, its optional capabilities, its parameters. */
package io.smclab.model;
