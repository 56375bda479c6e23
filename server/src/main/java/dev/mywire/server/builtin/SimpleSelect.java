package dev.mywire.server.builtin;

import dev.mywire.protocol.sql.Token;
import dev.mywire.protocol.sql.TokenKind;
import dev.mywire.protocol.value.Value;
import dev.mywire.server.Column;
import dev.mywire.server.Done;
import dev.mywire.server.Query;
import dev.mywire.server.Result;
import dev.mywire.server.Rows;
import dev.mywire.server.engine.SelectLabels;
import dev.mywire.server.engine.TokenCursor;
import dev.mywire.server.expression.BeyondBuiltIns;
import dev.mywire.server.expression.Expression;
import dev.mywire.server.expression.ExpressionParser;
import dev.mywire.server.expression.Operators;
import dev.mywire.server.session.SessionState;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A SELECT without a table whose expressions the server can evaluate itself. */
record SimpleSelect(List<String> labels, List<Expression> items, Expression condition) {
    private static final String[] CLAUSES = {",", "FROM", "WHERE", "LIMIT"};

    static Optional<SimpleSelect> parse(SqlStatement statement, Query query, SessionState session) {
        TokenCursor in = statement.cursor();
        var parser = new ExpressionParser(in, session, statement.parameters(query), Set.of());
        var labels = new ArrayList<String>();
        var items = new ArrayList<Expression>();
        try {
            if (!in.acceptAny("SELECT", "DO")) return Optional.empty();
            in.acceptAny("SQL_NO_CACHE", "DISTINCT", "ALL");
            do {
                int start = in.position();
                items.add(parser.parse());
                labels.add(label(in, in.since(start)));
            } while (in.accept(","));
            in.accept("FROM", "DUAL");
            Expression condition = in.accept("WHERE") ? parser.parse() : row -> Value.of(true);
            boolean limitedToNothing = in.accept("LIMIT") && limit(in).signum() == 0;
            return in.atEnd()
                    ? Optional.of(
                            new SimpleSelect(labels, items, limitedToNothing ? row -> Value.of(false) : condition))
                    : Optional.empty();
        } catch (BeyondBuiltIns e) {
            return Optional.empty();
        }
    }

    private static String label(TokenCursor in, List<Token> expression) {
        boolean aliased = in.accept("AS")
                || (!in.atAny(CLAUSES) && (in.peek().isName() || in.peek().kind() == TokenKind.STRING));
        return aliased ? in.nameOrString() : SelectLabels.ofItem(expression);
    }

    private static BigInteger limit(TokenCursor in) {
        String digits = in.peek().text();
        if (digits.isEmpty() || digits.length() > 20 || !digits.chars().allMatch(c -> c >= '0' && c <= '9'))
            throw new BeyondBuiltIns();
        return new BigInteger(in.next().text());
    }

    /** DO is such a SELECT with its row thrown away. */
    static @Nullable Result runDo(SqlStatement statement, Query query, SessionState session) {
        return parse(statement, query, session)
                .map(SimpleSelect::run)
                .map(rows -> Done.OK)
                .orElse(null);
    }

    /** The types are known only once the values are. */
    List<Column> columns() {
        return Rows.columns(labels.toArray(String[]::new)).columns();
    }

    Rows run() {
        Rows.Listed rows = Rows.columns(labels.toArray(String[]::new));
        if (!Operators.isTrue(condition.evaluate(Map.of()))) return rows;
        var cells = new Object[items.size()];
        for (int i = 0; i < cells.length; i++) cells[i] = items.get(i).evaluate(Map.of());
        return rows.row(cells);
    }
}
