/** Settings, each declared once, and the error that a wrong one raises. */
package io.smclab.settings;
