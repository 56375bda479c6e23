package dev.mywire.gateway.dialect;

import dev.mywire.gateway.engine.EngineLink;
import dev.mywire.gateway.engine.MySqlType;
import dev.mywire.protocol.ColumnType;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.value.Value;
import dev.mywire.server.Column;
import dev.mywire.server.SqlError;
import dev.mywire.server.TransactionOptions;
import dev.mywire.server.engine.JdbcCells;
import dev.mywire.server.engine.JdbcColumns;
import dev.mywire.server.engine.Translator;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** An engine that speaks standard SQL and JDBC. The other dialects override where theirs differs. Thread-safe. */
public class Dialect {
    /** A result column, and how its cells get from the engine to the client. */
    public record ResultColumn(Column column, JdbcCells.Copier copier) {}

    /** The standard's classes and subclasses of SQL state, with the common vendors' additions. */
    private static final Map<String, Integer> CODES_BY_STATE = Map.ofEntries(
            Map.entry("23505", 1062),
            Map.entry("23502", 1048),
            Map.entry("23503", 1452),
            Map.entry("23514", 3819),
            Map.entry("22001", 1406),
            Map.entry("22003", 1264),
            Map.entry("22007", 1292),
            Map.entry("22008", 1292),
            Map.entry("22012", 1365),
            Map.entry("22018", 1366),
            Map.entry("21000", 1242),
            Map.entry("42S01", 1050),
            Map.entry("42S02", 1146),
            Map.entry("42S11", 1061),
            Map.entry("42S21", 1060),
            Map.entry("42S22", 1054),
            Map.entry("21S01", 1136),
            Map.entry("3F000", 1049),
            Map.entry("25006", 1792),
            Map.entry("57014", 1317),
            Map.entry("0A000", 1235),
            Map.entry("22", 1366),
            Map.entry("40", 1213),
            Map.entry("42", 1064));

    private final Translator translator;

    public Dialect() {
        this(new Translator());
    }

    Dialect(Translator translator) {
        this.translator = translator;
    }

    public final Translator translator() {
        return translator;
    }

    // Sessions

    /**
     * Whether new sessions may be opened.
     *
     * @param keeper the connection that was opened first, and has stayed open
     */
    public boolean isRunning(Connection keeper) {
        return true;
    }

    public void setUp(Connection connection) throws SQLException {}

    /** The database that a session has before it picks one. */
    public Optional<String> initialDatabase(Connection connection) throws SQLException {
        return Optional.ofNullable(connection.getSchema());
    }

    public void useDatabase(Connection connection, String database) throws SQLException {
        connection.setSchema(database);
    }

    public void setTimeZone(Connection connection, ZoneId zone) throws SQLException {}

    public void begin(Connection connection, TransactionOptions options) throws SQLException {
        int level = isolationLevel(options.isolation());
        if (connection.getTransactionIsolation() != level) connection.setTransactionIsolation(level);
        connection.setAutoCommit(false);
    }

    int isolationLevel(TransactionOptions.Isolation isolation) {
        return switch (isolation) {
            case READ_UNCOMMITTED -> Connection.TRANSACTION_READ_UNCOMMITTED;
            case READ_COMMITTED -> Connection.TRANSACTION_READ_COMMITTED;
            case REPEATABLE_READ -> Connection.TRANSACTION_REPEATABLE_READ;
            case SERIALIZABLE -> Connection.TRANSACTION_SERIALIZABLE;
        };
    }

    public void commit(Connection connection) throws SQLException {
        connection.commit();
    }

    // Statements

    /** Whether a statement that starts with this word may go to the engine. */
    public boolean allows(String keyword) {
        return true;
    }

    /** Whether the driver reads a whole result into memory unless a transaction is open. */
    public boolean streamsOnlyInTransactions() {
        return false;
    }

    /** Whether an insert's id comes from RETURNING, and not from JDBC's generated keys. */
    public boolean hasReturning() {
        return false;
    }

    /** What stands in VALUES for an AUTO_INCREMENT column's next id. */
    public String nextId() {
        return "DEFAULT";
    }

    /** Whether this failure is a short wait for a lock, after which the statement can be tried again. */
    public boolean isLockPause(SQLException failure) {
        return false;
    }

    public void bind(PreparedStatement statement, int index, Value value) throws SQLException {
        if (value instanceof Value.Null) statement.setNull(index, Types.NULL);
        else if (value instanceof Value.Int whole && (whole.value() >= 0 || !whole.unsigned()))
            statement.setLong(index, whole.value());
        else if (value instanceof Value.Int || value instanceof Value.Decimal)
            statement.setBigDecimal(index, new BigDecimal(value.text()));
        else if (value instanceof Value.Float32 real) statement.setFloat(index, real.value());
        else if (value instanceof Value.Float64 real) statement.setDouble(index, real.value());
        else if (value instanceof Value.Binary binary)
            statement.setBytes(index, binary.bytes().toArray());
        else statement.setString(index, value.text());
    }

    /** Makes the session let go of the statements that it has cached, after one with much text or data. */
    public void forgetStatements(Connection connection) throws SQLException {}

    /** Column {@code index} of a result, counted from 1. */
    public ResultColumn column(ResultSetMetaData meta, int index, Supplier<ZoneId> zone) throws SQLException {
        Column column = JdbcColumns.of(meta, index);
        return new ResultColumn(column, JdbcCells.of(column, zone));
    }

    /** Whether a result column should be shown as its table declares it, since JDBC's type for it says less. */
    public boolean prefersDeclaredTypes() {
        return false;
    }

    // Errors

    public final SqlError toSqlError(SQLException failure) {
        ErrorCode code = ErrorCode.of(errorNumber(failure));
        String prefix =
                switch (code.number()) {
                    case 1062 -> "Duplicate entry: ";
                    case 1064 -> "You have an error in your SQL syntax: ";
                    case 1213 -> "Deadlock found; try restarting transaction: ";
                    case 1451, 1452 -> "A foreign key constraint fails: ";
                    default -> "";
                };
        return new SqlError(code, prefix + message(failure), failure);
    }

    int errorNumber(SQLException failure) {
        String state = Objects.requireNonNullElse(failure.getSQLState(), "HY000");
        return CODES_BY_STATE.getOrDefault(
                state, CODES_BY_STATE.getOrDefault(state.substring(0, Math.min(2, state.length())), 1105));
    }

    String message(SQLException failure) {
        return String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    }

    /** For engines that tell errors apart by their text alone. Each entry is a number, a space, and a pattern. */
    final int errorNumberByText(SQLException failure, List<String> patterns) {
        String text = String.valueOf(failure.getMessage());
        return patterns.stream()
                .map(entry -> entry.split(" ", 2))
                .filter(entry -> Pattern.compile(entry[1]).matcher(text).find())
                .map(entry -> Integer.parseInt(entry[0]))
                .findFirst()
                .orElse(1105);
    }

    // Definitions

    /** The engine's type that holds every value of MySQL's. What it needs first goes into the script. */
    public String columnType(MySqlType type, boolean caseSensitive, Script script) {
        if (type.isBinary()) return "BLOB";
        return switch (type.type()) {
            case TINY, SHORT, INT24, LONG, LONGLONG, BIT, YEAR -> wholeNumberType(type);
            case NEWDECIMAL -> "DECIMAL(" + type.size(0, 10) + "," + type.size(1, 0) + ")";
            case FLOAT -> "REAL";
            case DOUBLE -> "DOUBLE PRECISION";
            case DATE -> "DATE";
            case TIME -> "TIME(" + type.size(0, 0) + ")";
            case DATETIME, TIMESTAMP -> "TIMESTAMP(" + type.size(0, 0) + ")";
            case STRING, VAR_STRING -> "VARCHAR(" + Math.max(1, type.size(0, 255)) + ")";
            default -> "CLOB";
        };
    }

    private static String wholeNumberType(MySqlType type) {
        int signedBits = type.bits() + (type.unsigned() || type.type() == ColumnType.BIT ? 1 : 0);
        if (signedBits <= 16) return "SMALLINT";
        if (signedBits <= 32) return "INTEGER";
        return signedBits <= 64 ? "BIGINT" : "DECIMAL(20,0)";
    }

    /** The type and clause of an AUTO_INCREMENT column whose first value is {@code start}. */
    public String identityColumn(MySqlType type, String start, String tableName, Script script) {
        String whole = type.bits() == 64 ? "BIGINT" : wholeNumberType(type);
        return whole + " GENERATED BY DEFAULT AS IDENTITY (START WITH " + start + ")";
    }

    /** Whether {@link #identityColumn} declares the primary key too. */
    public boolean identityIsPrimaryKey() {
        return false;
    }

    /** The words of CREATE TABLE for a table that only its session sees, and what follows its columns. */
    public List<String> temporaryTable() {
        return List.of("LOCAL TEMPORARY TABLE", "");
    }

    public boolean hasSchemas() {
        return true;
    }

    public boolean hasComments() {
        return true;
    }

    public boolean hasOnUpdate() {
        return false;
    }

    public boolean addsForeignKeysLater() {
        return true;
    }

    public String generatedColumn(String expression) {
        return "GENERATED ALWAYS AS (" + expression + ")";
    }

    public String truncate(String table) {
        return "TRUNCATE TABLE " + table;
    }

    public void checkForeignKeys(Connection connection, boolean on) throws SQLException {}

    public JdbcCatalog catalog(EngineLink link) {
        return new JdbcCatalog(link, this);
    }
}
