package io.smclab.equations.internal.syntax;

import io.smclab.equations.internal.syntax.Syntax.Bounds;
import io.smclab.equations.internal.syntax.Syntax.Declaration;
import io.smclab.equations.internal.syntax.Syntax.Draw;
import io.smclab.equations.internal.syntax.Syntax.Equation;
import io.smclab.equations.internal.syntax.Syntax.Role;
import io.smclab.equations.internal.syntax.Token.Kind;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Pass 2: reads the statements. One with a mistake is noted and left out. */
public final class Parser {
  private static final List<String> OPENERS =
      List.of("parameter", "constant", "observed", "input", "substeps");

  private final Source source;
  private final Mistakes mistakes;
  private final List<Declaration> declarations = new ArrayList<>();
  private final List<Equation> equations = new ArrayList<>();
  private final Set<String> unread = new HashSet<>();
  private String description = "";
  private Expr substeps;
  private ExpressionParser in;

  private Parser(Source source, Mistakes mistakes) {
    this.source = source;
    this.mistakes = mistakes;
  }

  /** The statements of a file. */
  public static Syntax parse(Source source, Mistakes mistakes) {
    if (source.text().length() > Limits.TEXT) {
      throw Mistake.fatal(
          0,
          "a model file has at most "
              + Limits.TEXT
              + " characters; repeat equations with 'for', and keep data in the data file");
    }
    Parser parser = new Parser(source, mistakes);
    for (List<Token> line : Lexer.lines(source.text())) {
      parser.line(line);
    }
    return new Syntax(
        source,
        parser.description,
        parser.declarations,
        parser.equations,
        parser.substeps,
        parser.unread);
  }

  private void line(List<Token> line) {
    List<Token> tokens = new ArrayList<>();
    String comment = "";
    for (Token token : line) {
      if (token.kind() != Kind.COMMENT) {
        tokens.add(token);
      } else if (comment.isEmpty()) {
        comment = token.text();
      }
    }
    if (tokens.isEmpty()) {
      description = description.isEmpty() ? comment : description;
      return;
    }
    in = new ExpressionParser(tokens, mistakes);
    boolean declares = in.peek(1).kind() == Kind.NAME;
    try {
      statement(comment);
    } catch (Mistake mistake) {
      mistakes.recover(mistake);
      for (int i = 0; i < tokens.size(); i++) {
        if (i == 0 || (declares && (i == 1 || tokens.get(i - 1).is(",")))) {
          unread.add(tokens.get(i).text());
        }
      }
    }
  }

  private void statement(String comment) {
    Token first = in.name("start a line with a name; to go on from the line above, use ( )");
    if (!OPENERS.contains(first.text())
        || in.peek(0).is("[")
        || in.peek(0).is("=")
        || in.peek(0).is("~")) {
      if (first.is("substeps") && in.peek(0).is("=")) {
        throw in.unexpected("write substeps 7, with no =");
      }
      equation(first);
    } else if (first.is("substeps")) {
      if (substeps != null) {
        throw new Mistake(first.at(), "substeps is given twice; remove one");
      }
      Expr count = in.expression();
      end();
      substeps = count;
    } else {
      Role role = Role.valueOf(first.text().toUpperCase(Locale.ROOT));
      List<Declaration> declared = new ArrayList<>();
      do {
        declared.add(declaration(role, comment));
      } while (in.accept(","));
      if (in.peek(0).kind() != Kind.END_OF_LINE) {
        throw in.unexpected("write " + form(role));
      }
      declarations.addAll(declared);
    }
  }

  private static String form(Role role) {
    return switch (role) {
      case PARAMETER -> "parameter NAME, then any of a domain, = VALUE and ~ PRIOR, in that order";
      case CONSTANT -> "constant NAME = VALUE";
      case OBSERVED -> "observed A, B, and give each its law in an equation A[t] ~ LAW";
      default -> "input U, or input U ~ LAW";
    };
  }

  private Declaration declaration(Role role, String help) {
    Token name = in.name("write " + form(role));
    List<Expr> shape = in.indices();
    if (shape.size() > 2) {
      throw new Mistake(shape.get(2).at, "too many sizes; write NAME[n] or NAME[n, m]");
    }
    Bounds bounds = role == Role.PARAMETER ? bounds() : null;
    if (role == Role.CONSTANT && !in.peek(0).is("=")) {
      throw in.unexpected("write constant " + name.text() + " = VALUE");
    }
    Expr value = !role.isSeries() && in.accept("=") ? in.expression() : null;
    Draw law = (role == Role.PARAMETER || role == Role.INPUT) && in.accept("~") ? law() : null;
    return new Declaration(role, name.text(), name.at(), shape, bounds, value, law, help);
  }

  private Bounds bounds() {
    Token sign = in.peek(0);
    if (in.accept("probabilities")) {
      return new Bounds(sign.at(), null, false, null, false);
    }
    if (in.accept(">") || in.accept(">=")) {
      return new Bounds(sign.at(), in.arithmetic(), sign.is(">="), null, false);
    }
    if (in.accept("<") || in.accept("<=")) {
      return new Bounds(sign.at(), null, false, in.arithmetic(), sign.is("<="));
    }
    if (!in.accept("in")) {
      return null;
    }
    String advice = "write in (a, b), with [ or ] for an end that belongs to the domain";
    boolean includesLower = in.accept("[");
    if (!includesLower) {
      in.expect("(", advice);
    }
    Expr lower = in.arithmetic();
    in.expect(",", advice);
    Expr upper = in.arithmetic();
    boolean includesUpper = in.accept("]");
    if (!includesUpper) {
      in.expect(")", advice);
    }
    return new Bounds(sign.at(), lower, includesLower, upper, includesUpper);
  }

  private void equation(Token name) {
    if (in.peek(0).kind() == Kind.NAME) {
      throw new Mistake(
          name.at(),
          "unknown statement '" + name.text() + "'" + mistakes.suggest(name.text(), OPENERS));
    }
    Expr target = Expr.name(name.at(), name.text(), in.indices());
    Draw law = in.accept("~") ? law() : null;
    if (law == null) {
      in.expect("=", "write x[t] ~ LAW for a draw, or x[t] = EXPRESSION");
    }
    Equation equation = new Equation(target, law == null ? in.expression() : null, law, in.loops());
    if (law != null && in.peek(0).kind() != Kind.END_OF_LINE) {
      throw in.unexpected("nothing but 'for' follows a law; write the rest in its arguments");
    }
    end();
    equations.add(equation);
  }

  private Draw law() {
    return LawParser.read(in, source.text(), mistakes);
  }

  private void end() {
    if (in.peek(0).kind() != Kind.END_OF_LINE) {
      throw in.leftOver("end the statement here");
    }
  }
}
