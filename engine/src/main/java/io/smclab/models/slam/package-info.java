/** Simultaneous localisation and mapping, with the map as the parameter. */
package io.smclab.models.slam;
