package dev.mywire.gateway.dialect;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mywire.gateway.engine.Connector;
import dev.mywire.gateway.engine.Engine;
import dev.mywire.gateway.engine.EngineLink;
import dev.mywire.gateway.engine.MySqlType;
import dev.mywire.gateway.translated.TranslatedEngine;
import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.ColumnType;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.value.Value;
import dev.mywire.server.SqlError;
import dev.mywire.server.engine.Jdbc;
import dev.mywire.server.engine.TokenCursor;
import dev.mywire.server.engine.Translator;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** PostgreSQL. The schemas of the URL's database are the databases that clients see. */
public final class PostgresDialect extends Dialect {
    private static final Map<String, Integer> CODES = Map.ofEntries(
            Map.entry("42P01", 1146),
            Map.entry("42703", 1054),
            Map.entry("42P07", 1050),
            Map.entry("42P06", 1007),
            Map.entry("42701", 1060),
            Map.entry("42702", 1052),
            Map.entry("42883", 1305),
            Map.entry("42501", 1142),
            Map.entry("42803", 1055),
            Map.entry("55P03", 1205),
            Map.entry("2BP01", 3730),
            Map.entry("3B001", 1305),
            Map.entry("42804", 1366));

    private PostgresDialect() {
        super(new Translator() {
            @Override
            protected String binary(Bytes bytes) {
                return "decode('" + bytes.toHex() + "', 'hex')";
            }

            @Override
            protected String binaryType() {
                return "BYTEA";
            }

            @Override
            protected String text(String text) {
                if (text.indexOf(0) >= 0)
                    throw new SqlError(
                            ErrorCode.TRUNCATED_WRONG_VALUE_FOR_FIELD, "PostgreSQL cannot hold a NUL in text");
                // This form means the same whatever standard_conforming_strings is.
                return text.indexOf('\\') < 0 ? super.text(text) : "E" + super.text(text.replace("\\", "\\\\"));
            }

            @Override
            protected @Nullable String phrase(TokenCursor in) {
                return in.at("IFNULL", "(") && in.accept("IFNULL") ? "COALESCE" : super.phrase(in);
            }
        });
    }

    /** As in MySQL, a failed statement leaves its transaction usable, and a string parameter fits any type. */
    public static Engine open(Connector given) throws SQLException {
        Connector connector = given.with("autosave", "always")
                .with("cleanupSavepoints", "false")
                .with("stringtype", "unspecified");
        return new TranslatedEngine(new PostgresDialect(), connector, connector.connect());
    }

    @Override
    public void setTimeZone(Connection connection, ZoneId zone) throws SQLException {
        // A bare offset would be read with POSIX's opposite sign.
        Jdbc.execute(
                connection,
                zone instanceof ZoneOffset offset
                        ? "SET TIME ZONE INTERVAL '" + offset.getTotalSeconds() + " seconds'"
                        : "SET TIME ZONE '" + zone.getId() + "'");
    }

    @Override
    public boolean streamsOnlyInTransactions() {
        return true;
    }

    @Override
    public boolean hasReturning() {
        return true;
    }

    /** Text bound to BYTEA would have its backslashes read as escapes. */
    @Override
    public void bind(PreparedStatement statement, int index, Value value) throws SQLException {
        boolean atRisk = value instanceof Value.Text
                && (value.text().indexOf('\\') >= 0 || value.text().indexOf(0) >= 0);
        if (atRisk && statement.getParameterMetaData().getParameterType(index) == Types.BINARY)
            statement.setBytes(index, value.text().getBytes(UTF_8));
        else super.bind(statement, index, value);
    }

    @Override
    int errorNumber(SQLException failure) {
        if ("23503".equals(failure.getSQLState()) && message(failure).startsWith("update or delete")) return 1451;
        return CODES.getOrDefault(String.valueOf(failure.getSQLState()), super.errorNumber(failure));
    }

    @Override
    String message(SQLException failure) {
        return super.message(failure).replaceFirst("^ERROR: ", "");
    }

    @Override
    public String columnType(MySqlType type, boolean caseSensitive, Script script) {
        if (type.isBinary()) return "BYTEA";
        if (type.type() == ColumnType.JSON) return "JSON";
        return super.columnType(type, caseSensitive, script).replace("CLOB", "TEXT");
    }

    @Override
    public String generatedColumn(String expression) {
        return super.generatedColumn(expression) + " STORED";
    }

    @Override
    public String truncate(String table) {
        return super.truncate(table) + " RESTART IDENTITY";
    }

    @Override
    public JdbcCatalog catalog(EngineLink link) {
        return new JdbcCatalog(link, this) {
            @Override
            boolean isInternal(String schema) {
                return schema.startsWith("pg_");
            }
        };
    }
}
