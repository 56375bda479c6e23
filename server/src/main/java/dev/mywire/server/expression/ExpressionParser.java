package dev.mywire.server.expression;

import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.sql.SqlLexer;
import dev.mywire.protocol.sql.Token;
import dev.mywire.protocol.sql.TokenKind;
import dev.mywire.protocol.value.Value;
import dev.mywire.server.SqlError;
import dev.mywire.server.engine.TokenCursor;
import dev.mywire.server.session.SessionState;
import dev.mywire.server.session.SessionValues;
import dev.mywire.server.session.Variables;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Parses by precedence, loosest first. Nothing is evaluated here, so giving up with {@link BeyondBuiltIns} is harmless.
 */
public final class ExpressionParser {
    private static final Map<String, IntPredicate> COMPARISONS = Map.of(
            "=",
            order -> order == 0,
            "<>",
            order -> order != 0,
            "!=",
            order -> order != 0,
            "<",
            order -> order < 0,
            "<=",
            order -> order <= 0,
            ">",
            order -> order > 0,
            ">=",
            order -> order >= 0);

    private static final List<String> CALLS_WITHOUT_PARENTHESES = List.of(
            "CURRENT_USER", "CURRENT_TIMESTAMP", "CURRENT_DATE", "CURRENT_TIME", "UTC_TIMESTAMP", "LOCALTIMESTAMP");

    private final TokenCursor in;
    private final SessionState session;
    private final Function<Token, Value> parameters;
    private final Set<String> columns;
    private int depth;

    /** @param columns the lower-case names that the rows will have */
    public ExpressionParser(
            TokenCursor in, SessionState session, Function<Token, Value> parameters, Set<String> columns) {
        this.in = in;
        this.session = session;
        this.parameters = parameters;
        this.columns = columns;
    }

    public static boolean isCallWithoutParentheses(SqlLexer lexer) {
        for (String call : CALLS_WITHOUT_PARENTHESES) {
            if (lexer.is(call)) return true;
        }
        return false;
    }

    public Expression parse() {
        return nested(this::or);
    }

    private Expression nested(Supplier<Expression> part) {
        if (++depth > session.link().limits().expressionDepth()) {
            throw new SqlError(
                    ErrorCode.STACK_OVERRUN_NEED_MORE, "An expression is nested more than " + (depth - 1) + " deep");
        }
        try {
            return part.get();
        } finally {
            depth--;
        }
    }

    private Expression or() {
        Expression left = and();
        while (in.acceptAny("OR")) left = binary(left, and(), Operators::or);
        return left;
    }

    private Expression and() {
        Expression left = not();
        while (in.acceptAny("AND", "&&")) left = binary(left, not(), Operators::and);
        return left;
    }

    private Expression not() {
        return in.accept("NOT") ? unary(nested(this::not), Operators::not) : comparison();
    }

    private Expression comparison() {
        Expression left = sum();
        while (true) {
            IntPredicate test = in.peek().kind() == TokenKind.SYMBOL
                    ? COMPARISONS.get(in.peek().text())
                    : null;
            if (test != null) {
                in.next();
                left = binary(left, sum(), (a, b) -> Operators.compare(a, b, test));
            } else if (in.accept("<=>")) {
                left = binary(left, sum(), Operators::same);
            } else if (in.accept("IS")) {
                boolean negated = in.accept("NOT");
                require("NULL");
                left = unary(left, value -> Value.of((value == Value.NULL) != negated));
            } else if (in.atAny("LIKE", "IN", "BETWEEN", "NOT")) {
                left = in.accept("NOT") ? unary(predicate(left), Operators::not) : predicate(left);
            } else {
                return left;
            }
        }
    }

    private Expression predicate(Expression subject) {
        if (in.accept("LIKE")) return binary(subject, sum(), Operators::like);
        if (in.accept("BETWEEN")) {
            Expression above = binary(subject, sum(), (a, b) -> Operators.compare(a, b, order -> order >= 0));
            require("AND");
            return binary(
                    above,
                    binary(subject, sum(), (a, b) -> Operators.compare(a, b, order -> order <= 0)),
                    Operators::and);
        }
        require("IN");
        List<Expression> choices = arguments();
        return row -> {
            Value value = subject.evaluate(row);
            return choices.stream()
                    .map(choice -> Operators.equal(value, choice.evaluate(row)))
                    .reduce(Value.of(false), Operators::or);
        };
    }

    private Expression sum() {
        Expression left = product();
        while (in.atAny("+", "-"))
            left = in.next().is("+")
                    ? binary(left, product(), Operators::add)
                    : binary(left, product(), Operators::subtract);
        return left;
    }

    private Expression product() {
        Expression left = signed();
        while (in.atAny("*", "/"))
            left = in.next().is("*")
                    ? binary(left, signed(), Operators::multiply)
                    : binary(left, signed(), Operators::divide);
        return left;
    }

    private Expression signed() {
        if (in.accept("-")) return unary(nested(this::signed), value -> Operators.subtract(Value.of(0), value));
        if (in.accept("!")) return unary(nested(this::signed), Operators::not);
        if (in.accept("+")) return nested(this::signed);
        return primary();
    }

    private Expression primary() {
        if (in.atStringLiteral()) return constant(in.stringLiteral());
        if (in.accept("(")) {
            Expression inner = parse();
            require(")");
            return inner;
        }
        if (in.atEnd()) throw new BeyondBuiltIns();
        Token token = in.next();
        return switch (token.kind()) {
            case NUMBER -> constant(Operators.parseNumber(token.text()));
            case PLACEHOLDER -> constant(parameters.apply(token));
            case SYSTEM_VARIABLE -> row -> SessionValues.systemVariable(session, token.value());
            case USER_VARIABLE -> userVariable(token.value());
            case WORD -> word(token);
            case QUOTED_NAME -> column(token);
            default -> throw new BeyondBuiltIns();
        };
    }

    private Expression userVariable(String name) {
        if (!in.accept(":=")) return row -> session.userVariable(name);
        return unary(parse(), value -> {
            session.variables().setUser(name, value);
            return value;
        });
    }

    private Expression word(Token token) {
        String word = token.text().toUpperCase(Locale.ROOT);
        if (word.equals("NULL")) return constant(Value.NULL);
        if (word.equals("TRUE") || word.equals("FALSE")) return constant(Value.of(word.equals("TRUE")));
        if (word.equals("CASE")) return cases();
        if (word.equals("CAST") && in.accept("(")) return cast();
        if (in.at("(")) return Functions.call(word, arguments(), session);
        return CALLS_WITHOUT_PARENTHESES.contains(word) ? Functions.call(word, List.of(), session) : column(token);
    }

    private Expression column(Token token) {
        String name = token.value().toLowerCase(Locale.ROOT);
        if (!columns.contains(name)) throw new BeyondBuiltIns();
        return row -> row.getOrDefault(name, Value.NULL);
    }

    private Expression cases() {
        Expression subject = in.at("WHEN") ? null : parse();
        var branches = new LinkedHashMap<Expression, Expression>();
        do {
            require("WHEN");
            Expression condition = subject == null ? parse() : binary(subject, parse(), Operators::equal);
            require("THEN");
            branches.put(condition, parse());
        } while (in.at("WHEN"));
        Expression otherwise = in.accept("ELSE") ? parse() : constant(Value.NULL);
        require("END");
        return row -> {
            for (var branch : branches.entrySet()) {
                if (Operators.isTrue(branch.getKey().evaluate(row)))
                    return branch.getValue().evaluate(row);
            }
            return otherwise.evaluate(row);
        };
    }

    private Expression cast() {
        Expression operand = parse();
        require("AS");
        UnaryOperator<Value> conversion;
        if (in.accept("CHAR")) {
            if (in.accept("CHARACTER", "SET")) Variables.characterSet(in.nameOrString());
            conversion = value -> new Value.Text(value.text());
        } else if (in.atAny("SIGNED", "UNSIGNED")) {
            boolean unsigned = in.next().is("UNSIGNED");
            in.acceptAny("INTEGER", "INT");
            conversion = value -> new Value.Int(
                    Operators.toDecimal(value)
                            .setScale(0, value instanceof Value.Text ? RoundingMode.DOWN : RoundingMode.HALF_UP)
                            .longValue(),
                    unsigned);
        } else {
            throw new BeyondBuiltIns();
        }
        require(")");
        if (in.accept("COLLATE")) Variables.collation(in.nameOrString());
        return unary(operand, value -> value == Value.NULL ? value : conversion.apply(value));
    }

    private List<Expression> arguments() {
        require("(");
        var arguments = new ArrayList<Expression>();
        while (!in.accept(")")) {
            if (!arguments.isEmpty()) require(",");
            arguments.add(parse());
        }
        return arguments;
    }

    private void require(String word) {
        if (!in.accept(word)) throw new BeyondBuiltIns();
    }

    private static Expression constant(Value value) {
        return row -> value;
    }

    private static Expression unary(Expression operand, UnaryOperator<Value> operator) {
        return row -> operator.apply(operand.evaluate(row));
    }

    private static Expression binary(Expression left, Expression right, BinaryOperator<Value> operator) {
        return row -> operator.apply(left.evaluate(row), right.evaluate(row));
    }
}
