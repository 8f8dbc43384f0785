package io.smclab.equations.internal.syntax;

import io.smclab.equations.internal.syntax.Expr.Loop;
import io.smclab.equations.internal.syntax.Syntax.Bounds;
import io.smclab.equations.internal.syntax.Syntax.Declaration;
import io.smclab.equations.internal.syntax.Syntax.Draw;
import io.smclab.equations.internal.syntax.Syntax.Equation;
import io.smclab.equations.internal.syntax.Syntax.Role;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/**
 * The hash of the statements in one canonical spelling. Result folders hold it, so that spelling
 * never changes; and the later passes may let nothing that it leaves out affect a number.
 *
 * <p>Parameters, observed names and inputs each keep their order, which is that of theta and of a
 * row. All other statements are sorted. A loop's index is known by its depth, and a number by its
 * bits, whose decimal spelling differs between Java releases.
 */
public final class Fingerprint {
  private final StringBuilder out = new StringBuilder();
  private final List<String> indices = new ArrayList<>();

  private Fingerprint() {}

  /** 64 hexadecimal digits. */
  public static String of(Syntax syntax) {
    List<String> lines = new ArrayList<>();
    Map<Role, Integer> counts = new EnumMap<>(Role.class);
    for (Declaration declaration : syntax.declarations()) {
      Role role = declaration.role();
      int place = role == Role.CONSTANT ? 0 : counts.getOrDefault(role, 0);
      counts.put(role, place + 1);
      lines.add(role.name() + " " + place + " " + new Fingerprint().declaration(declaration));
    }
    for (Equation equation : syntax.equations()) {
      lines.add("EQUATION " + new Fingerprint().equation(equation));
    }
    if (syntax.substeps() != null) {
      lines.add("SUBSTEPS" + new Fingerprint().expression(syntax.substeps()));
    }
    Collections.sort(lines);
    try {
      byte[] text = String.join("\n", lines).getBytes(StandardCharsets.UTF_8);
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(text));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every Java runtime has SHA-256", e);
    }
  }

  private StringBuilder declaration(Declaration declaration) {
    out.append(declaration.name());
    group(declaration.shape());
    Bounds bounds = declaration.bounds();
    if (bounds != null) {
      out.append(bounds.includesLower() ? " in[" : " in(");
      expression(bounds.lower());
      expression(bounds.upper());
      out.append(bounds.includesUpper() ? "]" : ")");
    }
    return definition(declaration.value(), declaration.law());
  }

  private StringBuilder equation(Equation equation) {
    loops(equation.loops());
    expression(equation.target());
    return definition(equation.value(), equation.law());
  }

  private StringBuilder definition(Expr value, Draw law) {
    if (value != null) {
      out.append(" =");
      expression(value);
    }
    if (law != null) {
      out.append(" ~").append(law.family().spelling());
      out.append(' ').append(String.join(",", law.names()));
      group(law.arguments());
    }
    return out;
  }

  private void loops(List<Loop> loops) {
    for (Loop loop : loops) {
      out.append(" for");
      group(List.of(loop.from(), loop.to()));
      indices.add(loop.name());
    }
  }

  private StringBuilder expression(Expr expr) {
    if (expr == null) {
      return out.append(" ?");
    }
    int index = indices.indexOf(expr.name);
    out.append(
        switch (expr.kind) {
          case NUMBER -> " #" + Long.toHexString(Double.doubleToLongBits(expr.number));
          case NAME -> index < 0 ? " $" + expr.name : " @" + index;
          case CALL -> " " + expr.op.spelling;
          case SUM -> " sum";
          case LIST -> " list";
        });
    loops(expr.loops);
    group(expr.parts);
    indices.subList(indices.size() - expr.loops.size(), indices.size()).clear();
    return out;
  }

  private void group(List<Expr> parts) {
    out.append('(');
    for (Expr part : parts) {
      expression(part);
    }
    out.append(')');
  }
}
