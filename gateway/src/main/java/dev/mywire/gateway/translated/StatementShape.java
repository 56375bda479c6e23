package dev.mywire.gateway.translated;

import dev.mywire.protocol.sql.SqlLexer;
import dev.mywire.protocol.sql.Token;
import dev.mywire.protocol.sql.TokenKind;
import dev.mywire.server.Session;
import dev.mywire.server.engine.QualifiedName;
import dev.mywire.server.engine.SelectLabels;
import dev.mywire.server.engine.TokenCursor;
import java.util.List;
import java.util.Optional;

/**
 * What a statement's tokens tell about how to run it.
 *
 * @param takesParameters false if a {@code ?} stands where an engine could not tell its type
 * @param readsTablesPlainly whether a result column that names a table has that table's type
 */
record StatementShape(
        List<Token> tokens,
        List<String> labels,
        boolean isQuery,
        boolean hasPlaceholders,
        boolean takesParameters,
        boolean readsTablesPlainly,
        boolean hasOuterJoin,
        Optional<QualifiedName> insertTarget) {

    static StatementShape of(String sql, Session session) {
        List<Token> tokens = new SqlLexer(sql, session.syntax()).codeTokens();
        boolean placeholders = false;
        boolean untyped = false;
        boolean inSelectList = false;
        boolean inConditions = false;
        boolean plain = tokens.get(0).is("SELECT");
        boolean outerJoin = false;
        for (Token token : tokens) {
            if (token.kind() == TokenKind.PLACEHOLDER) {
                placeholders = true;
                untyped |= inSelectList;
            } else if (token.kind() == TokenKind.WORD) {
                boolean subquery =
                        token.is("SELECT") && token.start() > tokens.get(0).start();
                plain &= !(subquery && !inConditions)
                        && !token.is("UNION")
                        && !token.is("EXCEPT")
                        && !token.is("INTERSECT");
                inSelectList = token.is("SELECT") || (inSelectList && !token.is("FROM"));
                inConditions |= token.is("WHERE");
                outerJoin |= token.is("LEFT") || token.is("RIGHT");
            }
        }
        var in = new TokenCursor(tokens);
        boolean isQuery = in.atAny("SELECT", "WITH", "(", "TABLE", "VALUES");
        return new StatementShape(
                tokens, SelectLabels.of(tokens), isQuery, placeholders, !untyped, plain, outerJoin, insertTarget(in));
    }

    /** Nothing if the statement has a RETURNING of its own. */
    private static Optional<QualifiedName> insertTarget(TokenCursor in) {
        if (!in.acceptAny("INSERT", "REPLACE")) return Optional.empty();
        while (in.atAny("LOW_PRIORITY", "HIGH_PRIORITY", "IGNORE", "INTO")) in.next();
        QualifiedName target = in.qualifiedName();
        in.until("RETURNING");
        return in.at("RETURNING") ? Optional.empty() : Optional.of(target);
    }
}
