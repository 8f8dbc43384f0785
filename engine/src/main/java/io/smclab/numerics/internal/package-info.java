/** The scalar and vector implementations behind the kernels. Not part of the public interface. */
package io.smclab.numerics.internal;
