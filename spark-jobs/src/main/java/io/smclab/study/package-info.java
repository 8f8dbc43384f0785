/**
 * Study files, and the plans made from them. Start at {@link io.smclab.study.StudyFile}. Nothing
 * here starts Spark.
 */
package io.smclab.study;
