package dev.mywire.server;

import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.internal.Passwords;
import dev.mywire.protocol.sql.SqlLiterals;
import dev.mywire.protocol.sql.SqlSyntax;
import dev.mywire.protocol.value.Value;
import java.util.List;
import java.util.Map;

/** One statement, without its semicolon. Immutable. */
public final class Query {
    private final String template;
    private final List<Value> parameters;
    private final Map<String, Value> attributes;
    private final SqlSyntax syntax;
    private final boolean prepared;

    private Query(
            String template,
            List<Value> parameters,
            Map<String, Value> attributes,
            SqlSyntax syntax,
            boolean prepared) {
        this.template = template;
        this.parameters = List.copyOf(parameters);
        this.attributes = Map.copyOf(attributes);
        this.syntax = syntax;
        this.prepared = prepared;
    }

    public static Query of(String sql) {
        return new Query(sql, List.of(), Map.of(), SqlSyntax.DEFAULT, false);
    }

    public static Query prepared(String template, List<Value> parameters, SqlSyntax syntax) {
        return new Query(template, parameters, Map.of(), syntax, true);
    }

    public Query withAttributes(Map<String, Value> newAttributes) {
        return newAttributes.equals(attributes)
                ? this
                : new Query(template, parameters, newAttributes, syntax, prepared);
    }

    /**
     * The statement in MySQL's dialect, with any parameters put in as literals that stay data under every
     * {@code sql_mode}. Binary data appears as {@code X'...'}, whatever form the client gave it.
     */
    public String sql() {
        try {
            return parameters.isEmpty() ? template : SqlLiterals.bind(template, syntax, parameters);
        } catch (IllegalArgumentException e) {
            throw new SqlError(
                    ErrorCode.WRONG_ARGUMENTS, "Incorrect arguments to mysqld_stmt_execute: " + e.getMessage(), e);
        }
    }

    /** The statement with a {@code ?} for each of {@link #parameters()}. */
    public String template() {
        return template;
    }

    public List<Value> parameters() {
        return parameters;
    }

    /** The query attributes that the client sent along. */
    public Map<String, Value> attributes() {
        return attributes;
    }

    public boolean isPrepared() {
        return prepared;
    }

    /** Hides any password in the SQL. */
    @Override
    public String toString() {
        return Passwords.hide(template, syntax);
    }
}
