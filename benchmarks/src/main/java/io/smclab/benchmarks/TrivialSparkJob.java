package io.smclab.benchmarks;

import org.apache.spark.sql.SparkSession;

/** Writes one small Parquet table and aggregates it. */
public final class TrivialSparkJob {
  private TrivialSparkJob() {}

  /** Takes the table's folder. */
  public static void main(String[] args) {
    SparkSession spark =
        SparkSession.builder()
            .master("local[*]")
            .config("spark.log.level", "ERROR")
            .config("spark.ui.enabled", "false")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.sql.shuffle.partitions", "2")
            .getOrCreate();
    spark.range(100).selectExpr("id % 4 as cell", "id / 2 as value").write().parquet(args[0]);
    spark.read().parquet(args[0]).groupBy("cell").avg("value").show();
    spark.stop();
  }
}
