/** Series from files, their transforms, and the catalogue of public data sets. */
package io.smclab.datasets;
