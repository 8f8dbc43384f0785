/** The cascaded water tanks of Schoukens and Noël's benchmark. */
package io.smclab.models.tanks;
