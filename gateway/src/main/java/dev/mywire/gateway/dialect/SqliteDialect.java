package dev.mywire.gateway.dialect;

import dev.mywire.gateway.engine.Connector;
import dev.mywire.gateway.engine.Engine;
import dev.mywire.gateway.engine.EngineLink;
import dev.mywire.gateway.engine.MySqlType;
import dev.mywire.gateway.translated.TranslatedEngine;
import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.ColumnType;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.sql.SqlLiterals;
import dev.mywire.protocol.value.Value;
import dev.mywire.server.Column;
import dev.mywire.server.TransactionOptions;
import dev.mywire.server.engine.Jdbc;
import dev.mywire.server.engine.JdbcCells;
import dev.mywire.server.engine.TokenCursor;
import dev.mywire.server.engine.Translator;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** SQLite, whose one database is {@code main}. Clients cannot attach other files. */
public final class SqliteDialect extends Dialect {
    private static final String DATABASE = "main";
    private static final String LONGEST = "1000000000";
    private static final int BUSY = 5;

    private static final List<String> ERRORS = List.of(
            "1062 UNIQUE constraint failed",
            "1048 NOT NULL constraint failed",
            "1452 FOREIGN KEY constraint failed",
            "3819 CHECK constraint failed",
            "1146 no such (table|view)",
            "1054 no such column|has no column named",
            "1305 no such (function|savepoint)",
            "1052 ambiguous column",
            "1061 index .* already exists",
            "1050 already exists",
            "1060 duplicate column",
            "1136 values (for|were supplied)",
            "1213 SQLITE_BUSY_SNAPSHOT",
            "1205 SQLITE_BUSY|SQLITE_LOCKED",
            "1317 SQLITE_INTERRUPT",
            "1366 datatype mismatch",
            "1227 too many attached|not authorized",
            "1064 syntax error|unrecognized token|incomplete input");

    private SqliteDialect() {
        super(new Translator() {
            @Override
            protected String text(String text) {
                return text.indexOf(0) < 0 ? super.text(text) : "CAST(" + binary(Bytes.utf8(text)) + " AS TEXT)";
            }

            @Override
            protected String binaryType() {
                return "BLOB";
            }

            /** In double quotes, a name that is unknown would silently become a string. */
            @Override
            public String name(String name) {
                return SqlLiterals.quoteName(name);
            }

            @Override
            protected @Nullable String phrase(TokenCursor in) {
                if (in.accept("FOR", "UPDATE")) return "";
                return in.accept("NOW", "(", ")") ? "CURRENT_TIMESTAMP" : super.phrase(in);
            }
        });
    }

    public static Engine open(Connector given) throws SQLException {
        // Each connection would otherwise get a memory database of its own.
        boolean inMemory = given.url().equals("jdbc:sqlite:") || given.url().equals("jdbc:sqlite::memory:");
        Connector connector = (inMemory ? given.at("jdbc:sqlite:file:/" + UUID.randomUUID() + "?vfs=memdb") : given)
                .with("foreign_keys", "true")
                .with("limit_attached", "0")
                .with("limit_sql_length", LONGEST)
                .with("busy_timeout", "500");
        return new TranslatedEngine(new SqliteDialect(), connector, connector.connect());
    }

    @Override
    public Optional<String> initialDatabase(Connection connection) {
        return Optional.of(DATABASE);
    }

    @Override
    public void useDatabase(Connection connection, String database) {}

    @Override
    int isolationLevel(TransactionOptions.Isolation isolation) {
        return Connection.TRANSACTION_SERIALIZABLE;
    }

    /** The driver has BACKUP and RESTORE statements of its own, and some pragmas name folders. */
    @Override
    public boolean allows(String keyword) {
        return !List.of("ATTACH", "VACUUM", "PRAGMA", "BACKUP", "RESTORE", "END")
                .contains(keyword);
    }

    @Override
    public boolean hasReturning() {
        return true;
    }

    @Override
    public String nextId() {
        return "NULL";
    }

    @Override
    public boolean isLockPause(SQLException failure) {
        return failure.getErrorCode() == BUSY && errorNumber(failure) == ErrorCode.LOCK_WAIT_TIMEOUT.number();
    }

    /** Any cell may hold any kind of value, so each is converted to its column's type as it comes. */
    @Override
    public ResultColumn column(ResultSetMetaData meta, int index, Supplier<ZoneId> zone) throws SQLException {
        String table = Objects.requireNonNullElse(meta.getTableName(index), "");
        Column column = byName(
                meta.getColumnLabel(index),
                meta.getColumnTypeName(index),
                meta.getPrecision(index),
                meta.getScale(index));
        JdbcCells.Copier copier = (from, at, to) -> {
            Object value = from.getObject(at);
            boolean isDecimal = value instanceof Number && column.type() == ColumnType.NEWDECIMAL;
            to.addObject(isDecimal ? withScale(new BigDecimal(value.toString()), column.decimals()) : value);
        };
        return new ResultColumn(
                table.isEmpty() ? column : column.from(DATABASE, table, meta.getColumnName(index)), copier);
    }

    private static BigDecimal withScale(BigDecimal value, int scale) {
        return value.setScale(Math.max(scale, value.stripTrailingZeros().scale()), RoundingMode.UNNECESSARY);
    }

    private static Column byName(String label, String typeName, int precision, int scale) {
        String name = typeName.toUpperCase(Locale.ROOT).split("[( ]", 2)[0];
        if (name.contains("INT") || name.startsWith("BOOL")) return Column.bigint(label);
        return switch (name) {
            case "REAL", "FLOAT", "DOUBLE" -> Column.of(label, ColumnType.DOUBLE);
            case "DECIMAL" -> Column.decimal(label, Math.max(precision, 1), scale);
            case "BLOB" -> Column.blob(label);
            case "DATE" -> Column.of(label, ColumnType.DATE);
            case "TIME" -> Column.temporal(label, ColumnType.TIME, precision);
            case "DATETIME", "TIMESTAMP" -> Column.temporal(label, ColumnType.DATETIME, precision);
            case "VARCHAR", "CHAR" -> precision > 0 ? Column.varchar(label, precision) : Column.text(label);
            default -> Column.text(label);
        };
    }

    @Override
    int errorNumber(SQLException failure) {
        return errorNumberByText(failure, ERRORS);
    }

    @Override
    public String columnType(MySqlType type, boolean caseSensitive, Script script) {

        if (type.type().family() == ColumnType.Family.INTEGER || type.type() == ColumnType.BIT) return "INTEGER";
        return super.columnType(type, caseSensitive, script).replace("CLOB", "TEXT");
    }

    @Override
    public String identityColumn(MySqlType type, String start, String tableName, Script script) {
        if (!start.equals("1")) {
            script.after("INSERT INTO sqlite_sequence VALUES (" + translator().literal(Value.of(tableName)) + ", "
                    + start + " - 1)");
        }
        return "INTEGER PRIMARY KEY AUTOINCREMENT";
    }

    @Override
    public boolean identityIsPrimaryKey() {
        return true;
    }

    @Override
    public List<String> temporaryTable() {
        return List.of("TEMPORARY TABLE", "");
    }

    @Override
    public boolean hasSchemas() {
        return false;
    }

    @Override
    public boolean hasComments() {
        return false;
    }

    @Override
    public boolean addsForeignKeysLater() {
        return false;
    }

    @Override
    public String truncate(String table) {
        return "DELETE FROM " + table;
    }

    @Override
    public void checkForeignKeys(Connection connection, boolean on) throws SQLException {
        Jdbc.execute(connection, "PRAGMA foreign_keys = " + on);
    }

    @Override
    public JdbcCatalog catalog(EngineLink link) {
        return new JdbcCatalog(link, this) {
            @Override
            public List<String> databases() {
                return List.of(DATABASE);
            }

            @Override
            Column type(ResultSet row) throws SQLException {
                int scale = row.getInt("DECIMAL_DIGITS");
                int size = row.getInt("COLUMN_SIZE");
                // The driver adds the scale to the size, and gives a huge size where none was declared.
                return byName(
                        row.getString("COLUMN_NAME"),
                        row.getString("TYPE_NAME"),
                        size > 0xFFFF ? 0 : size - scale,
                        scale);
            }

            @Override
            public String viewQuery(Connection connection, String database, String view) throws SQLException {
                return afterAs(String.join(
                        "",
                        Jdbc.query(
                                connection,
                                "SELECT sql FROM sqlite_master WHERE name = ?",
                                row -> row.getString(1),
                                view)));
            }
        };
    }
}
