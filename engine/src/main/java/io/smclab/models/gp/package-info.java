/** The Gaussian-process state-space model of Svensson, Solin, Särkkä and Schön (2016). */
package io.smclab.models.gp;
