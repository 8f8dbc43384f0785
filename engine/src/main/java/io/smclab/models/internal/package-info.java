/** What the built-in models share. Not part of the public interface. */
package io.smclab.models.internal;
