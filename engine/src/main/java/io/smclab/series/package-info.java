/** Series of observations, stored or streamed. */
package io.smclab.series;
