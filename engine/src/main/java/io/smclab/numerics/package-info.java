/** Array kernels that give the same bits with and without the Vector API. */
package io.smclab.numerics;
