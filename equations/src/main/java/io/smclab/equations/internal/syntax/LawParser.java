package io.smclab.equations.internal.syntax;

import io.smclab.equations.internal.syntax.Syntax.Draw;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads what follows a ~, and matches the arguments to those of the law. */
final class LawParser {
  private static final int LONGEST_QUOTED = 40;

  private final ExpressionParser in;
  private final String text;
  private final Family family;
  private final List<List<String>> signature;
  private final String[] names;
  private final Expr[] arguments;
  private final String[] written;

  private LawParser(ExpressionParser in, String text, Family family) {
    this.in = in;
    this.text = text;
    this.family = family;
    signature = family.arguments();
    names = new String[signature.size()];
    arguments = new Expr[signature.size()];
    written = new String[signature.size()];
    Arrays.fill(written, "...");
  }

  static Draw read(ExpressionParser in, String text, Mistakes mistakes) {
    Token name = in.name("write a law, such as normal(0, sd = 1)");
    Family family = Family.named(name.text());
    if (family == null) {
      List<String> valid = new ArrayList<>();
      for (Family known : Family.values()) {
        valid.add(known.spelling());
      }
      throw new Mistake(
          name.at(),
          "unknown law '"
              + name.text()
              + "'"
              + mistakes.suggest(name.text(), valid)
              + " With no noise, write = in place of ~");
    }
    return family.isStart()
        ? new Draw(family, name.at(), List.of(), List.of())
        : new LawParser(in, text, family).arguments(name);
  }

  private Draw arguments(Token name) {
    Token open = in.peek(0);
    if (!in.accept("(")) {
      throw in.unexpected("write " + readings());
    }
    int count = 0;
    do {
      argument(count++);
    } while (in.accept(","));
    in.close(open);
    for (int k = 0; k < names.length; k++) {
      if (arguments[k] == null) {
        throw new Mistake(name.at(), name.text() + " lacks an argument; write " + readings());
      }
    }
    for (int k = 0; k < names.length; k++) {
      if (names[k] == null) {
        throw new Mistake(
            arguments[k].at,
            "packages disagree about this argument, so it needs a name; write " + readings());
      }
    }
    return new Draw(family, name.at(), List.of(names), List.of(arguments));
  }

  private void argument(int position) {
    Token first = in.peek(0);
    int k = position;
    String name = k < family.unnamed ? signature.get(k).get(0) : null;
    if (first.kind() == Token.Kind.NAME && in.peek(1).is("=")) {
      name = first.is("center") ? "centre" : first.text();
      k = 0;
      while (k < names.length && !signature.get(k).contains(name)) {
        k++;
      }
      if (k == names.length) {
        throw new Mistake(
            first.at(),
            family.spelling() + " has no argument '" + first.text() + "'; write " + readings());
      }
      in.next();
      in.next();
    }
    if (k >= names.length || arguments[k] != null) {
      throw new Mistake(first.at(), "one argument too many; write " + readings());
    }
    int from = in.peek(0).at();
    arguments[k] = in.expression();
    names[k] = name;
    String spelling = text.substring(from, in.peek(-1).end());
    if (spelling.length() <= LONGEST_QUOTED && spelling.equals(Source.printable(spelling))) {
      written[k] = spelling;
    }
  }

  /** Every way to write the law, with the arguments read so far. Only the last has choices. */
  private String readings() {
    if (family == Family.CATEGORICAL) {
      return "categorical(p) for a vector p, or categorical([a, b, c])";
    }
    List<String> readings = new ArrayList<>();
    for (String choice : signature.get(names.length - 1)) {
      List<String> parts = new ArrayList<>();
      for (int k = 0; k < names.length; k++) {
        String name = k == names.length - 1 ? choice : signature.get(k).get(0);
        if (k < family.unnamed) {
          parts.add(written[k].equals("...") ? name : written[k]);
        } else {
          parts.add(name + " = " + written[k]);
        }
      }
      readings.add(family.spelling() + "(" + String.join(", ", parts) + ")");
    }
    return String.join(" or ", readings);
  }
}
