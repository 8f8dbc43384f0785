package io.smclab.equations.internal.syntax;

import io.smclab.equations.internal.syntax.Expr.Loop;
import io.smclab.equations.internal.syntax.Token.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Reads expressions from the tokens of one statement, by recursive descent. */
final class ExpressionParser {
  private static final Set<String> KEYWORDS =
      Set.of("if", "then", "else", "and", "or", "not", "for", "in");
  private static final Set<String> COMPARISONS = Set.of("<", "<=", ">", ">=", "==", "!=");

  private final List<Token> tokens;
  private final Mistakes mistakes;
  private final Token end;
  private int position;
  private int nesting;

  ExpressionParser(List<Token> tokens, Mistakes mistakes) {
    this.tokens = tokens;
    this.mistakes = mistakes;
    int last = tokens.get(tokens.size() - 1).end();
    end = new Token(Kind.END_OF_LINE, "", last, last);
  }

  /** A token, counted from the next one. */
  Token peek(int ahead) {
    return position + ahead < tokens.size() ? tokens.get(position + ahead) : end;
  }

  Token next() {
    Token token = peek(0);
    position++;
    return token;
  }

  boolean accept(String spelling) {
    boolean found = peek(0).is(spelling);
    position += found ? 1 : 0;
    return found;
  }

  void expect(String spelling, String advice) {
    if (!accept(spelling)) {
      throw unexpected(advice);
    }
  }

  void close(Token open) {
    String closer = open.is("(") ? ")" : "]";
    if (peek(0).kind() == Kind.END_OF_LINE) {
      throw new Mistake(open.at(), "this " + open.text() + " is never closed; add a " + closer);
    }
    if (!accept(closer)) {
      throw leftOver("write " + closer + " to close the " + open.text());
    }
  }

  Mistake unexpected(String advice) {
    Token token = peek(0);
    return new Mistake(
        token.at(),
        switch (token.kind()) {
          case INVALID -> token.text();
          case END_OF_LINE -> "the line ends too soon; " + advice;
          default -> "unexpected '" + token.text() + "'; " + advice;
        });
  }

  /** The mistake of a token after a whole expression. */
  Mistake leftOver(String advice) {
    Token token = peek(0);
    if (token.is("=")) {
      return unexpected("write == to compare, and one statement on each line");
    }
    boolean factor = isName(token) || token.kind() == Kind.NUMBER || token.is("(");
    return unexpected(factor ? "write * before it to multiply, or " + advice : advice);
  }

  static boolean isName(Token token) {
    return token.kind() == Kind.NAME && !KEYWORDS.contains(token.text());
  }

  Token name(String advice) {
    if (!isName(peek(0))) {
      throw unexpected(advice);
    }
    return next();
  }

  Expr expression() {
    descend();
    Expr left = conjunction();
    while (peek(0).is("or")) {
      left = Expr.call(next().at(), Op.OR, left, conjunction());
    }
    nesting--;
    return left;
  }

  private void descend() {
    if (++nesting > Limits.NESTING) {
      throw new Mistake(
          peek(0).at(),
          "this is nested more than " + Limits.NESTING + " deep; give a part of it a name");
    }
  }

  private Expr conjunction() {
    Expr left = negation();
    while (peek(0).is("and")) {
      left = Expr.call(next().at(), Op.AND, left, negation());
    }
    return left;
  }

  private Expr negation() {
    if (!peek(0).is("not")) {
      return comparison();
    }
    descend();
    Expr negation = Expr.call(next().at(), Op.NOT, negation());
    nesting--;
    return negation;
  }

  private Expr comparison() {
    Expr left = arithmetic();
    if (!atComparison()) {
      return left;
    }
    Token sign = next();
    Expr right = arithmetic();
    if (atComparison()) {
      throw new Mistake(peek(0).at(), "comparisons do not chain; write a < b and b < c");
    }
    return switch (sign.text()) {
      case "<" -> Expr.call(sign.at(), Op.LESS, left, right);
      case ">" -> Expr.call(sign.at(), Op.LESS, right, left);
      case "<=" -> Expr.call(sign.at(), Op.LESS_OR_EQUAL, left, right);
      case ">=" -> Expr.call(sign.at(), Op.LESS_OR_EQUAL, right, left);
      case "==" -> Expr.call(sign.at(), Op.EQUAL, left, right);
      default -> Expr.call(sign.at(), Op.NOT_EQUAL, left, right);
    };
  }

  private boolean atComparison() {
    return peek(0).kind() == Kind.SIGN && COMPARISONS.contains(peek(0).text());
  }

  /** An expression with no comparison or logic at its top. */
  Expr arithmetic() {
    Expr left = product();
    while (peek(0).is("+") || peek(0).is("-")) {
      Token sign = next();
      left = Expr.call(sign.at(), sign.is("+") ? Op.ADD : Op.SUBTRACT, left, product());
    }
    return left;
  }

  private Expr product() {
    Expr left = signed();
    while (peek(0).is("*") || peek(0).is("/")) {
      Token sign = next();
      left = Expr.call(sign.at(), sign.is("*") ? Op.MULTIPLY : Op.DIVIDE, left, signed());
    }
    return left;
  }

  private Expr signed() {
    if (peek(0).is("-") || peek(0).is("+")) {
      Token sign = next();
      Expr operand = nestedSigned();
      return sign.is("-") ? Expr.call(sign.at(), Op.NEGATE, operand) : operand;
    }
    Expr base = primary();
    return peek(0).is("^") ? Expr.call(next().at(), Op.POWER, base, nestedSigned()) : base;
  }

  private Expr nestedSigned() {
    descend();
    Expr operand = signed();
    nesting--;
    return operand;
  }

  private Expr primary() {
    Token token = peek(0);
    if (token.kind() == Kind.NUMBER) {
      return Expr.number(token.at(), Double.parseDouble(next().text()));
    }
    if (accept("(")) {
      Expr inner = expression();
      close(token);
      return inner;
    }
    if (token.is("[")) {
      return Expr.list(token.at(), bracketed());
    }
    if (accept("if")) {
      Expr condition = expression();
      expect("then", "write if c then a else b, with == to compare");
      Expr yes = expression();
      expect("else", "write if c then a else b");
      return Expr.call(token.at(), Op.IF, condition, yes, expression());
    }
    name(
        token.kind() == Kind.END_OF_LINE
            ? "finish the expression, or put it in ( ) to go on in the next line"
            : "write a number, a name or ( here");
    return peek(0).is("(") ? call(token) : Expr.name(token.at(), token.text(), indices());
  }

  /** The indices in [ ], if there are any. */
  List<Expr> indices() {
    if (!peek(0).is("[")) {
      return List.of();
    }
    List<Expr> indices = bracketed();
    if (peek(0).is("[")) {
      throw unexpected("write all the indices in one [ ], as in x[i, t]");
    }
    return indices;
  }

  private List<Expr> bracketed() {
    Token open = next();
    List<Expr> items = new ArrayList<>();
    do {
      items.add(expression());
    } while (accept(","));
    close(open);
    return items;
  }

  private Expr call(Token name) {
    if (name.is("sum")) {
      Token open = next();
      Expr term = expression();
      if (!peek(0).is("for")) {
        throw unexpected("write sum(x[i] for i in 1..n)");
      }
      List<Loop> loops = loops();
      close(open);
      return Expr.sum(name.at(), term, loops);
    }
    Op op = Op.FUNCTIONS.get(name.text());
    if (op == null) {
      throw unknownFunction(name);
    }
    List<Expr> operands = bracketed();
    int arity = op.binary() == null ? 1 : 2;
    boolean folds = op == Op.MIN || op == Op.MAX;
    if (operands.size() < arity || (operands.size() > arity && !folds)) {
      throw new Mistake(
          name.at(),
          name.text()
              + (arity == 1 ? " takes one argument; write " : " takes two arguments; write ")
              + name.text()
              + (arity == 1 ? "(x)" : "(a, b)"));
    }
    Expr call = arity == 1 ? Expr.call(name.at(), op, operands.get(0)) : operands.get(0);
    for (Expr operand : operands.subList(1, operands.size())) {
      call = Expr.call(name.at(), op, call, operand);
    }
    return call;
  }

  private Mistake unknownFunction(Token name) {
    String word = name.text();
    if (Family.named(word) != null) {
      return new Mistake(
          name.at(),
          word
              + " is a law, and stands only after ~; write e[t] ~ "
              + word
              + "(...) on a line of its own, or "
              + word
              + " * (...) to multiply");
    }
    return new Mistake(
        name.at(),
        "unknown function '"
            + word
            + "'"
            + mistakes.suggest(word, Op.FUNCTIONS.keySet())
            + " Write "
            + word
            + "[...] for an index, or "
            + word
            + " * (...) to multiply");
  }

  /** {@code for i in 1..n, j in 1..m}, if it follows. */
  List<Loop> loops() {
    List<Loop> loops = new ArrayList<>();
    String advice = "write for i in 1..n";
    while (accept("for") || (!loops.isEmpty() && accept(","))) {
      descend();
      Token index = name(advice);
      expect("in", advice);
      Expr from = arithmetic();
      expect("..", advice);
      loops.add(new Loop(index.text(), index.at(), from, arithmetic()));
    }
    nesting -= loops.size();
    return loops;
  }
}
