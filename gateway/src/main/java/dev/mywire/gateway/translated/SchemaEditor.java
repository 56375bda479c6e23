package dev.mywire.gateway.translated;

import dev.mywire.gateway.dialect.Dialect;
import dev.mywire.gateway.dialect.JdbcCatalog;
import dev.mywire.gateway.dialect.Script;
import dev.mywire.gateway.engine.EngineLink;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.sql.Token;
import dev.mywire.server.Done;
import dev.mywire.server.Session;
import dev.mywire.server.SqlError;
import dev.mywire.server.engine.QualifiedName;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What all definitions of a session share: how names are written, how scripts run, and what is waiting to run. */
final class SchemaEditor {
    /** A foreign key or view that waits while {@code foreign_key_checks} is off, so that a dump loads in any order. */
    private record Deferred(String owner, String sql) {}

    private final Session session;
    private final EngineLink link;
    private final Dialect dialect;
    private final JdbcCatalog catalog;
    private final List<Deferred> deferred = new ArrayList<>();

    SchemaEditor(Session session, EngineLink link, Dialect dialect, JdbcCatalog catalog) {
        this.session = session;
        this.link = link;
        this.dialect = dialect;
        this.catalog = catalog;
    }

    Session session() {
        return session;
    }

    EngineLink link() {
        return link;
    }

    Dialect dialect() {
        return dialect;
    }

    JdbcCatalog catalog() {
        return catalog;
    }

    String translate(List<Token> tokens) {
        return dialect.translator().translate(tokens);
    }

    String quote(String name) {
        return dialect.translator().name(name);
    }

    String qualified(QualifiedName name) {
        String database = name.database(session);
        return (dialect.hasSchemas() ? quote(database) + "." : "") + quote(name.name());
    }

    /** Without its database where none was written, so that the engine also finds a temporary table. */
    String existing(QualifiedName name) {
        String qualified = qualified(name);
        return name.database().isPresent() ? qualified : quote(name.name());
    }

    Optional<String> findDatabase(String name) throws Exception {
        List<String> all = catalog.databases();
        return all.contains(name)
                ? Optional.of(name)
                : all.stream().filter(name::equalsIgnoreCase).findFirst();
    }

    /** IF EXISTS and IF NOT EXISTS turn the error into a warning. */
    Done refuse(boolean lenient, SqlError error) {
        if (!lenient) throw error;
        session.warn(error.code(), error.getMessage());
        return Done.OK;
    }

    void execute(List<String> statements) throws Exception {
        link.run(connection -> {
            try (Statement statement = link.track(connection.createStatement())) {
                for (String sql : statements) statement.execute(sql);
            }
        });
    }

    Done execute(Script script, QualifiedName table) throws Exception {
        execute(script.first());
        finish(script, table);
        return Done.OK;
    }

    /** Runs all of a script but its first part. */
    void finish(Script script, QualifiedName table) throws Exception {
        execute(script.afterwards());
        if (checksForeignKeys()) execute(script.foreignKeys());
        else script.foreignKeys().forEach(sql -> defer(table, sql));
    }

    boolean checksForeignKeys() {
        return !session.variable("foreign_key_checks").text().equals("0");
    }

    void defer(QualifiedName owner, String sql) {
        deferred.add(new Deferred(qualified(owner), sql));
    }

    /** Forgets what waits for a table or view that is being dropped or replaced, and says if there was any. */
    boolean forgetDeferred(QualifiedName owner) {
        return deferred.removeIf(waiting -> waiting.owner().equalsIgnoreCase(qualified(owner)));
    }

    /** Runs all that waits, and says if there was any. What still lacks its table is dropped with a warning. */
    boolean restoreDeferred() throws Exception {
        List<Deferred> waiting = List.copyOf(deferred);
        deferred.clear();
        SqlError failure = null;
        for (Deferred next : waiting) {
            try {
                execute(List.of(next.sql()));
            } catch (SqlError e) {
                if (e.code().equals(ErrorCode.NO_SUCH_TABLE))
                    session.warn(e.code(), "Dropped a dependency of " + next.owner() + ": " + e.getMessage());
                else failure = e;
            }
        }
        if (failure != null) throw failure;
        return !waiting.isEmpty();
    }
}
