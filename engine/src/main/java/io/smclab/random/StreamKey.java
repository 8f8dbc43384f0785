package io.smclab.random;

import io.smclab.numerics.internal.ScalarSampling;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;

/**
 * The name of a random stream: a SHA-256 hash of a seed and a path of words and numbers. Streams
 * with different paths are independent, however alike the paths are.
 */
public final class StreamKey implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  private final byte[] hash;

  private StreamKey(byte[] hash) {
    this.hash = hash;
  }

  /** The root key of a seed. */
  public static StreamKey of(long seed) {
    return new StreamKey(new byte[32]).with(seed);
  }

  /** The key one word further along the path. */
  public StreamKey with(String word) {
    return extend((byte) 'w', word.getBytes(StandardCharsets.UTF_8));
  }

  /** The key one number further along the path. */
  public StreamKey with(long number) {
    return extend((byte) 'n', ByteBuffer.allocate(Long.BYTES).putLong(number).array());
  }

  private StreamKey extend(byte kind, byte[] part) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      digest.update(hash);
      digest.update(kind);
      return new StreamKey(digest.digest(part));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  /** The stream of this key, from its beginning. */
  public RandomStream stream() {
    ByteBuffer words = ByteBuffer.wrap(hash);
    long[] state = new long[4 * ScalarSampling.GENERATORS];
    // Each 64-bit word of the hash seeds that word of every generator, through SplitMix64.
    for (int i = 0; i < state.length; i++) {
      long z = words.getLong(i / ScalarSampling.GENERATORS * Long.BYTES) + (i + 1) * GOLDEN_RATIO;
      z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
      z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
      state[i] = z ^ (z >>> 31);
    }
    return new RandomStream(state);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof StreamKey key && Arrays.equals(hash, key.hash);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(hash);
  }

  @Override
  public String toString() {
    return java.util.HexFormat.of().formatHex(hash);
  }
}
