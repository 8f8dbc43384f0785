/**
 * What a method is, and how to configure and run one without Spark. Start at {@link
 * io.smclab.method.Task}.
 */
package io.smclab.method;
