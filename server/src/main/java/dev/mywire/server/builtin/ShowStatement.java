package dev.mywire.server.builtin;

import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.sql.Token;
import dev.mywire.protocol.sql.TokenKind;
import dev.mywire.protocol.value.Value;
import dev.mywire.server.BuiltIn;
import dev.mywire.server.Query;
import dev.mywire.server.Result;
import dev.mywire.server.Rows;
import dev.mywire.server.SqlError;
import dev.mywire.server.catalog.Table;
import dev.mywire.server.engine.QualifiedName;
import dev.mywire.server.engine.TokenCursor;
import dev.mywire.server.expression.BeyondBuiltIns;
import dev.mywire.server.expression.ExpressionParser;
import dev.mywire.server.schema.Grid;
import dev.mywire.server.schema.SessionCatalog;
import dev.mywire.server.session.SessionState;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Parses SHOW and DESCRIBE. A form that is unknown, or whose group the handler has switched off, gives null. */
final class ShowStatement {
    private final TokenCursor in;
    private final Function<Token, Value> parameters;
    private final SessionState session;

    ShowStatement(SqlStatement statement, Query query, SessionState session) {
        this.in = statement.cursor();
        this.parameters = statement.parameters(query);
        this.session = session;
    }

    @Nullable
    Result describe() throws Exception {
        in.next();
        boolean explains = in.atAny(
                "SELECT",
                "WITH",
                "INSERT",
                "UPDATE",
                "DELETE",
                "REPLACE",
                "ANALYZE",
                "FORMAT",
                "EXTENDED",
                "TABLE",
                "FOR");
        if (!session.has(BuiltIn.CATALOG) || explains || !in.peek().isName()) return null;
        Grid columns = ShowCatalog.columns(table(in.qualifiedName()), false);
        if (!in.atEnd()) columns = columns.like("Field", in.nameOrString());
        in.expectEnd();
        return columns.toRows();
    }

    @Nullable
    Result show() throws Exception {
        in.expect("SHOW");
        boolean full = in.accept("FULL");
        boolean global = in.at("GLOBAL");
        in.acceptAny("GLOBAL", "SESSION", "LOCAL");
        if (in.atAny("WARNINGS", "ERRORS", "COUNT")) return session.has(BuiltIn.WARNINGS) ? diagnostics() : null;
        if (in.accept("PROCESSLIST"))
            return session.has(BuiltIn.PROCESSES) ? whole(ShowServer.processList(session, full)) : null;
        if (in.accept("VARIABLES"))
            return session.has(BuiltIn.VARIABLES) ? filtered(ShowServer.variables(session, global)) : null;
        if (in.accept("STATUS")) return session.has(BuiltIn.VARIABLES) ? filtered(ShowServer.status(session)) : null;
        if (!session.has(BuiltIn.CATALOG)) return null;
        if (in.accept("CREATE")) return create();
        Result tables = tables(full);
        return tables != null ? tables : server();
    }

    private Result diagnostics() {
        boolean count = in.accept("COUNT", "(", "*", ")");
        boolean errorsOnly = in.at("ERRORS");
        if (!in.acceptAny("WARNINGS", "ERRORS")) throw in.syntaxError();
        String counter = errorsOnly ? "error_count" : "warning_count";
        if (count) return whole(Rows.columns("@@session." + counter).row(session.variable(counter)));
        long skipped = 0;
        long limit = in.accept("LIMIT") ? number() : Long.MAX_VALUE;
        if (in.accept(",")) {
            skipped = limit;
            limit = number();
        }
        return whole(ShowServer.conditions(session, errorsOnly, skipped, limit));
    }

    private long number() {
        if (in.peek().kind() != TokenKind.NUMBER) throw in.syntaxError();
        return (long) Double.parseDouble(in.next().text());
    }

    private @Nullable Result create() throws Exception {
        if (in.acceptAny("DATABASE", "SCHEMA")) {
            boolean ifNotExists = in.accept("IF", "NOT", "EXISTS");
            return whole(ShowCreate.database(new SessionCatalog(session).requireDatabase(in.name()), ifNotExists));
        }
        boolean wantsView = in.at("VIEW");
        if (!in.acceptAny("TABLE", "VIEW")) return null;
        Table table = table(in.qualifiedName());
        if (wantsView && table.viewQuery().isEmpty())
            throw new SqlError(ErrorCode.of(1347), "'" + table.database() + "." + table.name() + "' is not VIEW");
        return whole(ShowCreate.table(table));
    }

    private @Nullable Result tables(boolean full) throws Exception {
        var catalog = new SessionCatalog(session);
        if (in.acceptAny("DATABASES", "SCHEMAS")) return filtered(ShowCatalog.databases(catalog));
        if (in.accept("TABLES")) return filtered(ShowCatalog.tables(catalog, database(), full));
        if (in.accept("TABLE", "STATUS")) {
            String database = database();
            String pattern = in.at("LIKE") && in.peek(1).kind() == TokenKind.STRING
                    ? in.peek(1).value()
                    : "%";
            return filtered(ShowCatalog.tableStatus(catalog, database, pattern));
        }
        if (in.acceptAny("COLUMNS", "FIELDS")) return filtered(ShowCatalog.columns(fromTable(), full));
        if (in.acceptAny("INDEX", "INDEXES", "KEYS")) return filtered(ShowCatalog.indexes(fromTable()));
        return null;
    }

    private @Nullable Result server() {
        if (in.accept("CHARSET") || in.accept("CHARACTER", "SET")) return filtered(ShowServer.characterSets());
        if (in.accept("COLLATION")) return filtered(ShowServer.collations());
        if (in.accept("ENGINES") || in.accept("STORAGE", "ENGINES")) return filtered(ShowServer.engines());
        if (in.accept("GRANTS")) return grants();
        boolean servesReplicas = session.handler().binlogSource(session).isPresent();
        if (servesReplicas && in.atAny("MASTER", "BINARY", "SLAVE", "REPLICA")) return null;
        Optional<Grid> empty = ShowServer.emptyListing(in);
        if (empty.isPresent() && in.acceptAny("FROM", "IN")) in.name();
        return empty.map(this::filtered).orElse(null);
    }

    private @Nullable Result grants() {
        boolean own = in.atEnd()
                || in.at("FOR", "CURRENT_USER")
                || (in.at("FOR") && in.peek(1).value().equals(session.user()));
        return own ? ShowServer.grants(session) : null;
    }

    private String database() throws Exception {
        return new SessionCatalog(session)
                .requireDatabase(
                        in.acceptAny("FROM", "IN")
                                ? in.name()
                                : session.database().orElseThrow(SqlError::noDatabase));
    }

    private Table fromTable() throws Exception {
        if (!in.acceptAny("FROM", "IN")) throw in.syntaxError();
        QualifiedName name = in.qualifiedName();
        return table(in.acceptAny("FROM", "IN") ? new QualifiedName(Optional.of(in.name()), name.name()) : name);
    }

    private Table table(QualifiedName name) throws Exception {
        return new SessionCatalog(session).require(name.database(session), name.name());
    }

    private Result whole(Rows rows) {
        in.expectEnd();
        return rows;
    }

    private Result filtered(Grid grid) {
        if (in.accept("LIKE")) {
            if (!in.atStringLiteral() && in.peek().kind() != TokenKind.PLACEHOLDER) throw in.syntaxError();
            String pattern = (in.atStringLiteral() ? in.stringLiteral() : parameters.apply(in.next())).text();
            return whole(grid.like(grid.nameColumn(), pattern).toRows());
        }
        if (!in.accept("WHERE")) return whole(grid.toRows());
        try {
            return whole(grid.where(new ExpressionParser(in, session, parameters, grid.keys()).parse())
                    .toRows());
        } catch (BeyondBuiltIns e) {
            Token last = in.peek(-1);
            throw last.isName()
                    ? new SqlError(ErrorCode.BAD_FIELD_ERROR, "Unknown column '" + last.value() + "' in 'where clause'")
                    : in.syntaxError();
        }
    }
}
