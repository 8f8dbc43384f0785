package io.smclab.numerics.internal;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The width of the vector kernels. {@code -Dsmclab.vectorBits} sets it, and changes no result. */
final class Lanes {
  static final VectorSpecies<Double> WIDE =
      VectorSpecies.of(
          double.class,
          VectorShape.forBitSize(
              Integer.getInteger(
                  "smclab.vectorBits",
                  bits(
                      DoubleVector.SPECIES_PREFERRED.vectorBitSize(),
                      Runtime.version().feature()))));
  static final VectorSpecies<Long> LONGS = WIDE.withLanes(long.class);
  static final int WIDTH = WIDE.length();

  private Lanes() {}

  // Sums always take 256 bits. Once JDK 17 has seen two widths of one type, it puts vectors on the
  // heap, which costs more than the wider ones gain. JDK 25 does not.
  static int bits(int machineBits, int jdk) {
    return Math.min(machineBits, jdk >= 25 ? 512 : 256);
  }
}
