package dev.mywire.gateway.mysql;

import dev.mywire.gateway.engine.EngineLink;
import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.sql.SqlLexer;
import dev.mywire.protocol.sql.SqlLiterals;
import dev.mywire.protocol.sql.Token;
import dev.mywire.protocol.sql.TokenKind;
import dev.mywire.protocol.value.Value;
import dev.mywire.server.Session;
import dev.mywire.server.engine.Jdbc;
import dev.mywire.server.engine.TokenCursor;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * Keeps the client's character sets away from the backend. The driver's connection must stay in utf8mb4, so this
 * server converts, and it alone holds {@code character_set_client} and {@code character_set_results}.
 */
record CharacterSets(Session session, EngineLink link) {
    private static final String CLIENT = "character_set_client";
    private static final String RESULTS = "character_set_results";

    /**
     * Applies what the statement sets of them, and returns the rest of it, with their values put in where it reads
     * them.
     */
    Optional<String> takeOut(String sql) throws Exception {
        TokenCursor in = TokenCursor.of(sql, session.syntax());
        if (in.at("SELECT") && sql.contains("@@")) return Optional.of(withValues(sql, in.rest(), true));
        if (!in.accept("SET") || in.atAny("STATEMENT", "PASSWORD") || in.peek(1).is("TRANSACTION"))
            return Optional.of(sql);
        var kept = new ArrayList<String>();
        var applied = new LinkedHashMap<String, Value>();
        do {
            List<Token> item = in.until(",");
            assignment(new TokenCursor(item), applied)
                    .ifPresent(text ->
                            kept.add(withValues(text, new SqlLexer(text, session.syntax()).codeTokens(), false)));
        } while (in.accept(","));
        in.expectEnd();
        applied.forEach(session::reportVariable);
        return kept.isEmpty() ? Optional.empty() : Optional.of("SET " + String.join(", ", kept));
    }

    private Optional<String> assignment(TokenCursor in, Map<String, Value> applied) throws Exception {
        if (in.accept("NAMES") || in.accept("CHARACTER", "SET") || in.accept("CHARSET")) {
            Value set = Value.of(in.accept("DEFAULT") ? "utf8mb4" : in.nameOrString());
            applied.put(CLIENT, set);
            applied.put(RESULTS, set);
            boolean collates = in.accept("COLLATE") && !in.at("DEFAULT");
            return Optional.of(
                    collates
                            ? "collation_connection = " + SqlLiterals.literal(Value.of(in.nameOrString()))
                            : "character_set_connection = " + SqlLiterals.literal(set));
        }
        in.acceptAny("SESSION", "LOCAL");
        Optional<String> variable = ownVariable(in.peek());
        if (variable.isEmpty()) {
            in.moveTo(0);
            return Optional.of(TokenCursor.source(in.rest()));
        }
        in.next();
        if (!in.acceptAny("=", ":=")) throw in.syntaxError();
        applied.put(variable.get(), value(in));
        return Optional.empty();
    }

    private Value value(TokenCursor in) throws Exception {
        if (in.accept("DEFAULT")) return Value.of("utf8mb4");
        if (in.peek().isName() && !in.at("NULL") && in.peek(1).kind() == TokenKind.END) return Value.of(in.name());
        String select = "SELECT " + TokenCursor.source(in.rest()) + " LIMIT 1";
        String sql = withValues(select, new SqlLexer(select, session.syntax()).codeTokens(), false);
        return link.call(connection ->
                Jdbc.query(connection, sql, row -> Value.of(row.getString(1))).get(0));
    }

    private static Optional<String> ownVariable(Token token) {
        if (token.kind() != TokenKind.SYSTEM_VARIABLE && !token.isName()) return Optional.empty();
        String name =
                token.value().toLowerCase(Locale.ROOT).replace("session.", "").replace("local.", "");
        return name.equals(CLIENT) || name.equals(RESULTS) ? Optional.of(name) : Optional.empty();
    }

    private String withValues(String sql, List<Token> tokens, boolean keepLabels) {
        Bytes source = Bytes.utf8(sql);
        var in = new TokenCursor(tokens);
        var text = new StringBuilder();
        int copied = 0;
        int depth = 0;
        while (!in.atEnd()) {
            boolean startsItem = in.peek(-1).is("SELECT") || in.peek(-1).is(",");
            Token token = in.next();
            depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
            if (token.kind() != TokenKind.SYSTEM_VARIABLE || ownVariable(token).isEmpty()) continue;
            text.append(source.slice(copied, token.start()).toUtf8())
                    .append(SqlLiterals.literal(
                            session.variable(ownVariable(token).orElseThrow())));
            if (keepLabels && depth == 0 && startsItem && (in.atEnd() || in.atAny(",", "LIMIT", "FROM")))
                text.append(" AS ").append(SqlLiterals.quoteName(token.text()));
            copied = token.end();
        }
        return text.append(source.slice(copied, source.length()).toUtf8()).toString();
    }
}
