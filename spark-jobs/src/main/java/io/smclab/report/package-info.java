/** The HTML report of a result folder. Java computes every figure; the page's scripts only draw. */
package io.smclab.report;
