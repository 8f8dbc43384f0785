package io.smclab.equations.internal.syntax;

import io.smclab.settings.Names;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;

/** The mistakes of one file, at most one at each place, in the order of the text. */
public final class Mistakes {
  private static final int MOST = 20;

  private final Source source;
  private final Map<Integer, String> messages = new TreeMap<>();
  private final Map<Integer, Integer> lines = new TreeMap<>();
  private boolean more;

  /** None so far. */
  public Mistakes(Source source) {
    this.source = source;
  }

  /** Notes one. */
  public void add(int at, String message) {
    if (messages.size() < MOST) {
      messages.putIfAbsent(at, message);
    } else {
      more |= !messages.containsKey(at);
    }
  }

  /** Notes one that was thrown, and throws it on if it is fatal. */
  public void recover(Mistake mistake) {
    if (mistake.isFatal()) {
      throw mistake;
    }
    add(mistake);
  }

  /** Notes one that was thrown. */
  public void add(Mistake mistake) {
    if (mistake.getMessage() != null) {
      add(mistake.at(), mistake.getMessage());
    }
  }

  /** The question that offers the nearest valid name. It is not sought if it will not be shown. */
  public String suggest(String name, Collection<String> valid) {
    return valid.isEmpty() || messages.size() >= MOST
        ? ""
        : "; did you mean '" + Names.nearest(name, valid).orElseThrow() + "'?";
  }

  /** The line of a place, for a message that points at a second one. */
  public int line(int at) {
    if (!lines.containsKey(at) && messages.size() < MOST) {
      lines.put(at, source.line(at));
    }
    return lines.getOrDefault(at, 0);
  }

  /** Whether there are none. */
  public boolean isEmpty() {
    return messages.isEmpty();
  }

  /** All of them, ready to print. */
  public String report() {
    StringBuilder report = new StringBuilder();
    for (Map.Entry<Integer, String> entry : messages.entrySet()) {
      report.append(report.isEmpty() ? "" : "\n");
      report.append(source.annotate(entry.getKey(), entry.getValue()));
    }
    return more ? report + "\nThere are more mistakes than these " + MOST + "." : report.toString();
  }
}
