package dev.mywire.gateway.translated;

import dev.mywire.gateway.dialect.Dialect;
import dev.mywire.gateway.engine.EngineLink;
import dev.mywire.protocol.ColumnFlag;
import dev.mywire.protocol.ColumnFlags;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.sql.SqlLexer;
import dev.mywire.protocol.sql.Token;
import dev.mywire.protocol.value.Value;
import dev.mywire.server.Column;
import dev.mywire.server.Done;
import dev.mywire.server.Query;
import dev.mywire.server.Result;
import dev.mywire.server.Session;
import dev.mywire.server.SqlError;
import dev.mywire.server.catalog.Catalog;
import dev.mywire.server.catalog.Table;
import dev.mywire.server.catalog.TableColumn;
import dev.mywire.server.engine.QualifiedName;
import dev.mywire.server.engine.SelectLabels;
import dev.mywire.server.engine.TimeZones;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs the statements that read and write rows. */
final class DataStatements {
    static final Set<String> KEYWORDS =
            Set.of("SELECT", "WITH", "VALUES", "TABLE", "INSERT", "REPLACE", "UPDATE", "DELETE", "MERGE");

    private static final int FETCH_SIZE = 1000;
    private static final int LARGE_STATEMENT = 4096;
    private static final Set<Integer> FAULTS_AT_PREPARE = Set.of(1046, 1049, 1054, 1146);

    private final Session session;
    private final EngineLink link;
    private final Dialect dialect;
    private final Catalog catalog;
    private final TableCache tables;
    private final Plans plans;

    DataStatements(Session session, EngineLink link, Dialect dialect, Catalog catalog, TableCache tables) {
        this.session = session;
        this.link = link;
        this.dialect = dialect;
        this.catalog = catalog;
        this.tables = tables;
        this.plans = new Plans(tables);
    }

    Result run(Query query) throws Exception {
        Plan kept = query.isPrepared() ? plans.find(query.template()) : null;
        Plan plan = kept != null ? kept : plan(query);
        List<Value> parameters = plan.shape().takesParameters() ? query.parameters() : List.of();
        try {
            return link.call(connection -> executeWaitingForLocks(connection, plan, parameters));
        } catch (SqlError e) {
            throw forSession(e);
        }
    }

    /** Call when the session's database or variables change, since a plan depends on them. */
    void forgetPlans() {
        plans.clear();
    }

    private Plan plan(Query query) throws Exception {
        TableCache.Stamp stamp = tables.stamp();
        StatementShape shape = StatementShape.of(query.template(), session);
        if (!query.isPrepared() && shape.hasPlaceholders()) throw SqlError.syntax("?");
        String expanded = session.expand(shape.takesParameters() ? query.template() : query.sql());
        boolean holdsNoValues = expanded.equals(query.template());
        List<Token> tokens = holdsNoValues ? shape.tokens() : new SqlLexer(expanded, session.syntax()).codeTokens();
        Optional<Table> target = insertTarget(shape);
        if (target.isPresent()) {
            boolean zeroIsNextId = !session.variable("sql_mode").text().contains("NO_AUTO_VALUE_ON_ZERO");
            tokens = new InsertLiterals(target.get(), dialect.nextId(), zeroIsNextId).rewrite(tokens);
        }
        Optional<String> returning =
                dialect.hasReturning() ? target.flatMap(DataStatements::identityColumn) : Optional.empty();
        String sql = dialect.translator().translate(tokens)
                + returning
                        .map(column -> " RETURNING " + dialect.translator().name(column))
                        .orElse("");
        var plan = new Plan(shape, sql, returning.isPresent());
        if (query.isPrepared() && holdsNoValues) plans.keep(query.template(), plan, stamp);
        return plan;
    }

    /** Runs several statements as one: if any fails, none has happened. */
    Done atomically(Callable<Done> work) throws Exception {
        return link.call(connection -> {
            boolean own = connection.getAutoCommit();
            if (own) connection.setAutoCommit(false);
            Savepoint start = own || !connection.getMetaData().supportsSavepoints() ? null : connection.setSavepoint();
            try {
                Done done = work.call();
                if (own) dialect.commit(connection);
                return done;
            } catch (Exception e) {
                if (own) connection.rollback();
                else if (start != null) connection.rollback(start);
                throw e;
            } finally {
                if (own) connection.setAutoCommit(true);
            }
        });
    }

    private SqlError forSession(SqlError error) {
        return error.code().equals(ErrorCode.NO_SUCH_TABLE)
                        && session.database().isEmpty()
                        && !error.getMessage().contains(".")
                ? SqlError.noDatabase()
                : error;
    }

    private Optional<Table> insertTarget(StatementShape shape) throws Exception {
        Optional<QualifiedName> name = shape.insertTarget();
        return name.isEmpty()
                ? Optional.empty()
                : tables.find(catalog, name.get().database(session), name.get().name());
    }

    private static Optional<String> identityColumn(Table table) {
        return table.columns().stream()
                .filter(column -> column.column().has(ColumnFlag.AUTO_INCREMENT))
                .map(TableColumn::name)
                .findFirst();
    }

    private Result executeWaitingForLocks(Connection connection, Plan plan, List<Value> parameters) throws Exception {
        long start = System.nanoTime();
        while (true) {
            try {
                return execute(connection, plan, parameters);
            } catch (SQLException e) {
                if (!dialect.isLockPause(e) || session.isCancelled()) throw e;
                long waited = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start);
                if (waited
                        >= Double.parseDouble(
                                session.variable("innodb_lock_wait_timeout").text())) throw e;
            }
        }
    }

    private Result execute(Connection connection, Plan plan, List<Value> parameters) throws Exception {
        StatementShape shape = plan.shape();
        boolean wantsKeys = !dialect.hasReturning()
                && shape.insertTarget().isPresent()
                && connection.getMetaData().supportsGetGeneratedKeys();

        PreparedStatement statement = link.track(
                wantsKeys
                        ? connection.prepareStatement(plan.sql(), Statement.RETURN_GENERATED_KEYS)
                        : connection.prepareStatement(plan.sql()));
        boolean ownTransaction = dialect.streamsOnlyInTransactions() && shape.isQuery() && connection.getAutoCommit();
        EngineLink.Action release = free -> {
            statement.close();
            if (isLarge(plan.sql(), parameters)) dialect.forgetStatements(free);
            if (ownTransaction) free.setAutoCommit(true);
        };
        boolean streaming = false;
        try {
            if (ownTransaction) connection.setAutoCommit(false);
            for (int i = 0; i < parameters.size(); i++) dialect.bind(statement, i + 1, parameters.get(i));
            statement.setFetchSize(FETCH_SIZE);
            // Before the rows start, because looking a table up needs the connection.
            if (plan.layout() == null && dialect.prefersDeclaredTypes() && shape.readsTablesPlainly())
                plan.keep(layout(shape, columns(statement.getMetaData(), shape)));
            if (!statement.execute()) return done(statement, wantsKeys);
            ResultSet result = statement.getResultSet();
            if (plan.returnsIds()) return countIds(result);
            ResultSetMetaData meta = result.getMetaData();
            Plan.Layout layout = plan.layout();
            if (layout == null || layout.columns().size() != meta.getColumnCount())
                layout = layout(shape, plainColumns(meta));
            streaming = true;
            return link.stream(layout.columns(), layout.copiers(), result, release);
        } finally {
            if (!streaming) release.run(connection);
        }
    }

    private static boolean isLarge(String sql, List<Value> parameters) {
        long size = sql.length();
        for (Value value : parameters) {
            if (value instanceof Value.Text text) size += text.text().length();
            else if (value instanceof Value.Binary binary)
                size += binary.bytes().length();
        }
        return size > LARGE_STATEMENT;
    }

    private static Plan.Layout layout(StatementShape shape, List<Dialect.ResultColumn> columns) {
        return new Plan.Layout(
                SelectLabels.apply(
                        shape.labels(),
                        columns.stream().map(Dialect.ResultColumn::column).toList()),
                columns.stream().map(Dialect.ResultColumn::copier).toList());
    }

    private static Done done(Statement statement, boolean wantsKeys) throws SQLException {
        long count = Math.max(0, statement.getUpdateCount());
        if (!wantsKeys) return Done.affected(count);
        try (ResultSet keys = statement.getGeneratedKeys()) {
            ResultSetMetaData meta = keys.getMetaData();
            for (int i = 1; i <= meta.getColumnCount(); i++) {
                if (meta.isAutoIncrement(i) && keys.next())
                    return new Done(count, keys.getBigDecimal(i).longValue(), "");
            }
        }
        return Done.affected(count);
    }

    private static Done countIds(ResultSet ids) throws SQLException {
        long count = 0;
        long first = 0;
        while (ids.next()) {
            if (count++ == 0) first = ids.getLong(1);
        }
        return new Done(count, first, "");
    }

    List<Column> describe(String sql) throws Exception {
        StatementShape shape = StatementShape.of(sql, session);
        String translated =
                dialect.translator().translate(new SqlLexer(session.expand(sql), session.syntax()).codeTokens());
        try {
            return link.call(connection -> {
                try (PreparedStatement statement = connection.prepareStatement(translated)) {
                    if (!shape.isQuery()) return List.of();
                    return layout(shape, columns(statement.getMetaData(), shape))
                            .columns();
                } finally {
                    if (isLarge(translated, List.of())) dialect.forgetStatements(connection);
                }
            });
        } catch (SqlError e) {
            // Engines refuse parameters in places where MySQL takes them. With their values in, the statement may run.
            if (!shape.hasPlaceholders() || FAULTS_AT_PREPARE.contains(e.code().number())) throw forSession(e);
            return shape.labels().stream().map(Column::text).toList();
        }
    }

    private List<Dialect.ResultColumn> columns(@Nullable ResultSetMetaData meta, StatementShape shape)
            throws Exception {
        if (meta == null) return List.of();
        List<Dialect.ResultColumn> plain = plainColumns(meta);
        if (!dialect.prefersDeclaredTypes() || !shape.readsTablesPlainly()) return plain;
        var declared = new ArrayList<Dialect.ResultColumn>(plain.size());
        for (Dialect.ResultColumn column : plain)
            declared.add(new Dialect.ResultColumn(asDeclared(column.column(), shape), column.copier()));
        return declared;
    }

    private List<Dialect.ResultColumn> plainColumns(ResultSetMetaData meta) throws SQLException {
        var columns = new ArrayList<Dialect.ResultColumn>();
        for (int i = 1; i <= meta.getColumnCount(); i++) {
            columns.add(dialect.column(
                    meta,
                    i,
                    () -> TimeZones.parse(session.variable("time_zone").text()).orElseThrow()));
        }
        return columns;
    }

    private Column asDeclared(Column column, StatementShape shape) throws Exception {
        Column.Origin origin = column.origin();
        if (origin.table().isEmpty()) return column;
        for (TableColumn declared : tables.find(catalog, origin.database(), origin.table())
                .map(Table::columns)
                .orElse(List.of())) {
            if (!declared.name().equalsIgnoreCase(origin.column())) continue;
            Column own = declared.column();
            ColumnFlags flags = shape.hasOuterJoin() ? own.flags().with(ColumnFlag.NOT_NULL, false) : own.flags();
            return new Column(column.name(), own.type(), own.length(), own.decimals(), own.binary(), flags, origin);
        }
        return column;
    }
}
