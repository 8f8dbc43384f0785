package io.smclab.study;

import java.math.BigInteger;
import java.util.regex.Pattern;

/** What unquoted text means under the core schema of YAML 1.2 (section 10.3.2). */
final class Scalars {
  private static final Pattern NULL = Pattern.compile("|~|null|Null|NULL");
  private static final Pattern FLAG = Pattern.compile("true|True|TRUE|false|False|FALSE");
  private static final Pattern DECIMAL = Pattern.compile("[-+]?[0-9]+");
  private static final Pattern RADIX = Pattern.compile("0o[0-7]+|0x[0-9a-fA-F]+");
  private static final Pattern REAL =
      Pattern.compile("[-+]?(\\.[0-9]+|[0-9]+(\\.[0-9]*)?)([eE][-+]?[0-9]+)?");
  private static final Pattern INFINITE = Pattern.compile("[-+]?\\.(inf|Inf|INF)");

  private Scalars() {}

  static Object value(String text) {
    if (NULL.matcher(text).matches()) {
      return null;
    }
    if (FLAG.matcher(text).matches()) {
      return Boolean.valueOf(text);
    }
    if (DECIMAL.matcher(text).matches() && text.length() < 400) {
      return narrowed(new BigInteger(text));
    }
    if (RADIX.matcher(text).matches() && text.length() < 400) {
      return narrowed(new BigInteger(text.substring(2), text.charAt(1) == 'o' ? 8 : 16));
    }
    if (REAL.matcher(text).matches()) {
      return Double.valueOf(text);
    }
    if (INFINITE.matcher(text).matches()) {
      return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    return text;
  }

  private static Object narrowed(BigInteger whole) {
    if (whole.bitLength() < Long.SIZE) {
      return whole.longValue();
    }
    return whole.doubleValue();
  }
}
