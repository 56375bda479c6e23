package dev.mywire.server.session;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.sql.SqlLexer;
import dev.mywire.protocol.sql.SqlLiterals;
import dev.mywire.protocol.sql.Token;
import dev.mywire.protocol.sql.TokenKind;
import dev.mywire.protocol.value.Value;
import dev.mywire.server.SqlError;
import dev.mywire.transport.internal.Addresses;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The parts of an expression whose values only the session knows. */
public final class SessionValues {
    private static final Map<String, Function<SessionState, Value>> FUNCTIONS = Map.of(
            "DATABASE",
            SessionValues::database,
            "SCHEMA",
            SessionValues::database,
            "USER",
            SessionValues::user,
            "SESSION_USER",
            SessionValues::user,
            "SYSTEM_USER",
            SessionValues::user,
            "CURRENT_USER",
            session -> Value.of(session.user() + "@%"),
            "VERSION",
            session -> session.variable("version"),
            "CONNECTION_ID",
            session -> new Value.Int(session.id(), true),
            "LAST_INSERT_ID",
            session -> session.variable("last_insert_id"),
            "ROW_COUNT",
            session -> Value.of(session.diagnostics().rowCount()));

    private SessionValues() {}

    /** The function of that upper-case name that takes no argument and reads the session. */
    public static Optional<Function<SessionState, Value>> function(String name) {
        return Optional.ofNullable(FUNCTIONS.get(name));
    }

    private static Value database(SessionState session) {
        return Value.of(session.database().orElse(null));
    }

    private static Value user(SessionState session) {
        return Value.of(session.user() + "@" + Addresses.host(session.remoteAddress()));
    }

    /** The value of what follows {@code @@}: a name, perhaps after its scope. */
    public static Value systemVariable(SessionState session, String reference) {
        String scope = reference.substring(0, reference.indexOf('.') + 1).toUpperCase(Locale.ROOT);
        if (!List.of("GLOBAL.", "SESSION.", "LOCAL.").contains(scope)) return session.variable(reference);
        GlobalVariables globals = session.variables().globals();
        SystemVariable variable = globals.definition(reference.substring(scope.length()));
        boolean global = scope.equals("GLOBAL.");
        if (variable.scope() == (global ? SystemVariable.Scope.SESSION : SystemVariable.Scope.GLOBAL)) {
            throw new SqlError(
                    ErrorCode.INCORRECT_GLOBAL_LOCAL_VAR,
                    "Variable '" + variable.name() + "' is a " + variable.scope() + " variable");
        }
        return global ? globals.get(variable) : session.variable(variable.name());
    }

    static String expand(SessionState session, String sql) {
        if (sql.indexOf('@') < 0 && sql.indexOf('(') < 0) return sql;
        List<Token> tokens = new SqlLexer(sql, session.syntax()).codeTokens();
        var expanded = new StringBuilder();
        int copied = 0;
        for (int i = 0; i < tokens.size(); i++) {
            Token token = tokens.get(i);
            Value value = valueAt(session, tokens, i);
            if (value == null) continue;
            expanded.append(token.sql().slice(copied, token.start()).toUtf8())
                    .append(' ')
                    .append(SqlLiterals.literal(value))
                    .append(' ');
            copied = tokens.get(token.kind() == TokenKind.WORD ? i + 2 : i).end();
        }
        if (copied == 0) return sql;
        Bytes source = tokens.get(0).sql();
        return expanded.append(source.slice(copied, source.length()).toUtf8()).toString();
    }

    private static @Nullable Value valueAt(SessionState session, List<Token> tokens, int index) {
        Token token = tokens.get(index);
        Token before = tokens.get(Math.max(0, index - 1));
        if (token.kind() == TokenKind.SYSTEM_VARIABLE) return systemVariable(session, token.value());
        if (token.kind() == TokenKind.USER_VARIABLE) {
            boolean isHost = before.end() == token.start()
                    && (before.kind() == TokenKind.STRING || before.kind() == TokenKind.QUOTED_NAME);
            if (index + 1 < tokens.size() && tokens.get(index + 1).is(":="))
                throw SqlError.unsupported(":= in a statement on tables");
            return isHost ? null : session.userVariable(token.value());
        }
        boolean isCall = token.kind() == TokenKind.WORD
                && !before.is(".")
                && index + 2 < tokens.size()
                && tokens.get(index + 1).is("(")
                && tokens.get(index + 2).is(")");
        return isCall
                ? function(token.text().toUpperCase(Locale.ROOT))
                        .map(read -> read.apply(session))
                        .orElse(null)
                : null;
    }
}
