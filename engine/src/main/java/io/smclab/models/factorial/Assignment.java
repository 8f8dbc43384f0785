package io.smclab.models.factorial;

import java.util.Arrays;

/** The assignment problem, solved by shortest augmenting paths in cubic time. */
final class Assignment {
  private Assignment() {}

  /** For each row of a square matrix its column, all different, at the least total cost. */
  static int[] cheapest(int[][] costs) {
    int n = costs.length;
    int[] columnOf = new int[n];
    int[] rowOf = new int[n];
    Arrays.fill(rowOf, -1);
    long[] prices = new long[n];
    for (int row = 0; row < n; row++) {
      int[] reachedFrom = new int[n];
      int column = nearestFreeColumn(costs, row, rowOf, prices, reachedFrom);
      for (int moved = -1; moved != row; ) {
        moved = reachedFrom[column];
        int vacated = columnOf[moved];
        columnOf[moved] = column;
        rowOf[column] = moved;
        column = vacated;
      }
    }
    return columnOf;
  }

  // Dijkstra's search over columns. The prices keep each assigned row at its cheapest column, so
  // that no detour through it has a negative length.
  private static int nearestFreeColumn(
      int[][] costs, int start, int[] rowOf, long[] prices, int[] reachedFrom) {
    int n = costs.length;
    long[] distances = new long[n];
    Arrays.fill(distances, Long.MAX_VALUE);
    boolean[] settled = new boolean[n];
    long base = 0;
    for (int row = start; ; ) {
      int nearest = -1;
      for (int j = 0; j < n; j++) {
        if (settled[j]) {
          continue;
        }
        if (base + costs[row][j] + prices[j] < distances[j]) {
          distances[j] = base + costs[row][j] + prices[j];
          reachedFrom[j] = row;
        }
        nearest = nearest < 0 || distances[j] < distances[nearest] ? j : nearest;
      }
      if (rowOf[nearest] < 0) {
        for (int j = 0; j < n; j++) {
          prices[j] += settled[j] ? distances[nearest] - distances[j] : 0;
        }
        return nearest;
      }
      settled[nearest] = true;
      row = rowOf[nearest];
      base = distances[nearest] - costs[row][nearest] - prices[nearest];
    }
  }
}
