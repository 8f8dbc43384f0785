/** Models written for one particle at a time. Any cloud-wide method can be overridden for speed. */
package io.smclab.model.simple;
