package dev.mywire.server;

import dev.mywire.protocol.ErrorCode;
import org.jspecify.annotations.Nullable;

/** An error for the client. The session goes on. */
public final class SqlError extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int number;
    private final String sqlState;

    public SqlError(ErrorCode code, String message) {
        this(code, message, null);
    }

    public SqlError(ErrorCode code, String message, @Nullable Throwable cause) {
        super(message, cause, true, false);
        if (code.sqlState().length() != 5) throw new IllegalArgumentException("An SQL state has five characters");
        this.number = code.number();
        this.sqlState = code.sqlState();
    }

    public static SqlError unknownDatabase(String database) {
        return new SqlError(ErrorCode.BAD_DB_ERROR, "Unknown database '" + database + "'");
    }

    public static SqlError noDatabase() {
        return new SqlError(ErrorCode.NO_DB_ERROR, "No database selected");
    }

    public static SqlError unknownTable(String database, String table) {
        return new SqlError(ErrorCode.NO_SUCH_TABLE, "Table '" + database + "." + table + "' doesn't exist");
    }

    /** A parse error at the text given. */
    public static SqlError syntax(String near) {
        return new SqlError(ErrorCode.PARSE_ERROR, "You have an error in your SQL syntax near '%.80s'".formatted(near));
    }

    public static SqlError unsupported(String what) {
        return new SqlError(ErrorCode.NOT_SUPPORTED_YET, "This server doesn't support '" + what + "'");
    }

    public ErrorCode code() {
        return new ErrorCode(number, ErrorCode.of(number).name(), sqlState);
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
