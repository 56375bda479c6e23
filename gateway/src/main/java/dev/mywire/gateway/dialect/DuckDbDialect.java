package dev.mywire.gateway.dialect;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mywire.gateway.engine.Connector;
import dev.mywire.gateway.engine.Engine;
import dev.mywire.gateway.engine.EngineLink;
import dev.mywire.gateway.engine.MySqlType;
import dev.mywire.gateway.translated.TranslatedEngine;
import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.ColumnFlag;
import dev.mywire.protocol.ColumnType;
import dev.mywire.protocol.value.Value;
import dev.mywire.server.Column;
import dev.mywire.server.TransactionOptions;
import dev.mywire.server.catalog.Table;
import dev.mywire.server.engine.Jdbc;
import dev.mywire.server.engine.JdbcCells;
import dev.mywire.server.engine.TokenCursor;
import dev.mywire.server.engine.Translator;
import java.security.SecureRandom;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** DuckDB. Unless the URL says otherwise, SQL cannot reach files or load extensions. */
public final class DuckDbDialect extends Dialect {
    private static final List<String> ERRORS = List.of(
            "1062 Duplicate key|duplicate key",
            "1048 NOT NULL constraint failed",
            "1451 is still referenced",
            "1452 Violates foreign key",
            "3730 Could not drop|Cannot drop entry",
            "3819 CHECK constraint failed",
            "1049 Schema with name .* does not exist",
            "1007 Schema with name .* already exists",
            "1146 (Table|View) with name .* does not exist",
            "1305 Function with name .* does not exist",
            "1061 Index with name .* already exists",
            "1050 already exists",
            "1054 Referenced (update )?column|does not have a column",
            "1052 Ambiguous reference",
            "1136 values were supplied",
            "1264 out of range|Out of Range",
            "1366 Conversion Error",
            "1213 Conflict on|conflict",
            "1317 INTERRUPT",
            "1227 Permission Error",
            "1064 Parser Error");

    private DuckDbDialect() {
        super(new Translator() {
            @Override
            protected String binary(Bytes bytes) {
                return "from_hex('" + bytes.toHex() + "')";
            }

            @Override
            protected String text(String text) {
                return text.indexOf(0) < 0 ? super.text(text) : "decode(" + binary(Bytes.utf8(text)) + ")";
            }

            @Override
            protected @Nullable String phrase(TokenCursor in) {
                return in.accept("FOR", "UPDATE") ? "" : super.phrase(in);
            }
        });
    }

    public static Engine open(Connector given) throws SQLException {
        // Each connection would otherwise get a memory database of its own.
        boolean inMemory = given.url().equals("jdbc:duckdb:") || given.url().equals("jdbc:duckdb::memory:");
        Connector connector = (inMemory
                        ? given.at("jdbc:duckdb::memory:m" + Long.toHexString(new SecureRandom().nextLong()))
                        : given)
                .with("jdbc_stream_results", "true");
        if (!given.url().contains("enable_external_access"))
            connector = connector.with("enable_external_access", "false");
        return new TranslatedEngine(new DuckDbDialect(), connector, connector.connect());
    }

    @Override
    public void useDatabase(Connection connection, String database) throws SQLException {
        Jdbc.execute(connection, "USE " + translator().name(database));
    }

    @Override
    public void begin(Connection connection, TransactionOptions options) throws SQLException {
        connection.setAutoCommit(false);
    }

    /** After a failed statement DuckDB answers COMMIT with a silent rollback. Any other statement says so. */
    @Override
    public void commit(Connection connection) throws SQLException {
        Jdbc.execute(connection, "SELECT 1");
        connection.commit();
    }

    @Override
    public boolean hasReturning() {
        return true;
    }

    /** Text bound to a BLOB would have its backslashes read as escapes. */
    @Override
    public void bind(PreparedStatement statement, int index, Value value) throws SQLException {
        if (value instanceof Value.Text && statement.getParameterMetaData().getParameterType(index) == Types.BLOB)
            statement.setBytes(index, value.text().getBytes(UTF_8));
        else super.bind(statement, index, value);
    }

    @Override
    public ResultColumn column(ResultSetMetaData meta, int index, Supplier<ZoneId> zone) throws SQLException {
        Optional<Column> own = byName(meta.getColumnLabel(index), meta.getColumnTypeName(index));
        if (own.isEmpty()) return super.column(meta, index, zone);
        boolean isNumber = !own.get().has(ColumnFlag.BINARY);
        return new ResultColumn(own.get(), isNumber ? JdbcCells.TEXT : JdbcCells.of(own.get(), zone));
    }

    /** The types that the driver has no JDBC type or no scale for. */
    private static Optional<Column> byName(String label, String typeName) {
        return switch (typeName) {
            case "UTINYINT" -> Optional.of(Column.of(label, ColumnType.TINY).unsigned());
            case "USMALLINT" -> Optional.of(Column.of(label, ColumnType.SHORT).unsigned());
            case "UINTEGER" -> Optional.of(Column.integer(label).unsigned());
            case "UBIGINT" -> Optional.of(Column.bigint(label).unsigned());
            case "HUGEINT", "UHUGEINT" -> Optional.of(Column.decimal(label, 39, 0));
            case "FLOAT" -> Optional.of(Column.of(label, ColumnType.FLOAT));
            case "TIME" -> Optional.of(Column.temporal(label, ColumnType.TIME, 6));
            case "TIMESTAMP" -> Optional.of(Column.temporal(label, ColumnType.DATETIME, 6));
            case "TIMESTAMP WITH TIME ZONE" -> Optional.of(Column.temporal(label, ColumnType.TIMESTAMP, 6));
            default -> Optional.empty();
        };
    }

    @Override
    int errorNumber(SQLException failure) {
        return errorNumberByText(failure, ERRORS);
    }

    /** The driver puts the cause after a line of its own. */
    @Override
    String message(SQLException failure) {
        return String.valueOf(failure.getMessage())
                .lines()
                .filter(line -> !line.contains("pending query result"))
                .findFirst()
                .orElse("");
    }

    @Override
    public String columnType(MySqlType type, boolean caseSensitive, Script script) {
        return switch (type.type()) {
            case TINY, SHORT, LONG, LONGLONG ->
                (type.unsigned() ? "U" : "") + (type.type() == ColumnType.LONG ? "INTEGER" : type.name());
            case TIME -> "TIME";
            case DATETIME, TIMESTAMP -> "TIMESTAMP";
            default -> super.columnType(type, caseSensitive, script).replace("CLOB", "VARCHAR");
        };
    }

    @Override
    public String identityColumn(MySqlType type, String start, String tableName, Script script) {
        String sequence = "mywire_" + UUID.randomUUID().toString().replace('-', '_');
        script.before("CREATE SEQUENCE " + sequence + " START " + start);
        return columnType(type, false, script) + " DEFAULT nextval('" + sequence + "')";
    }

    @Override
    public boolean addsForeignKeysLater() {
        return false;
    }

    @Override
    public JdbcCatalog catalog(EngineLink link) {
        return new JdbcCatalog(link, this) {
            @Override
            boolean isInternal(String schema) {
                return schema.equals("pg_catalog");
            }

            @Override
            Column type(ResultSet row) throws SQLException {
                Optional<Column> own = byName(row.getString("COLUMN_NAME"), row.getString("TYPE_NAME"));
                return own.isPresent() ? own.get() : super.type(row);
            }

            @Override
            public String viewQuery(Connection connection, String database, String view) throws SQLException {
                return afterAs(super.viewQuery(connection, database, view));
            }

            /** The driver's own listing has no column names. */
            @Override
            List<Table.Index> otherIndexes(Connection connection, String database, String table) throws SQLException {
                return Jdbc.query(
                        connection,
                        "SELECT index_name, is_unique, sql FROM duckdb_indexes() WHERE schema_name = ? AND table_name = ?",
                        row -> new Table.Index(row.getString(1), row.getBoolean(2), indexedColumns(row.getString(3))),
                        database,
                        table);
            }
        };
    }

    private static List<String> indexedColumns(String createIndex) {
        TokenCursor in = TokenCursor.of(createIndex, EngineSql.STANDARD);
        in.until("(");
        return in.parenthesizedList().stream()
                .map(part -> part.size() == 1 ? part.get(0).value() : TokenCursor.source(part))
                .toList();
    }
}
