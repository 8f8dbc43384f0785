/**
 * The result folder: its journal of finished runs, its manifest and its Parquet tables. Start at
 * {@link io.smclab.store.ResultFolder}. Nothing here starts Spark.
 */
package io.smclab.store;
