/** The infinite factorial dynamical model of Valera, Ruiz, Svensson and Perez-Cruz (2015). */
package io.smclab.models.factorial;
