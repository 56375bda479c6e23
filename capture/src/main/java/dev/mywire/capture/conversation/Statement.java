package dev.mywire.capture.conversation;

import dev.mywire.protocol.message.ColumnDefinition;
import dev.mywire.protocol.state.StatementBindings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A prepared statement, as far as the capture shows it. */
final class Statement {
    private static final int OVERHEAD = 256;
    private static final int PER_DEFINITION = 400;
    private static final int PER_PARAMETER = 48;

    private final @Nullable String sql;
    private final boolean takesPassword;
    private @Nullable StatementBindings bindings;
    private List<ColumnDefinition> columns = List.of();

    Statement(@Nullable String sql, boolean takesPassword) {
        this.sql = sql;
        this.takesPassword = takesPassword;
    }

    @Nullable
    String sql() {
        return sql;
    }

    boolean takesPassword() {
        return takesPassword;
    }

    /** Null until the number of placeholders is known. */
    @Nullable
    StatementBindings bindings() {
        return bindings;
    }

    void placeholders(int count) {
        bindings = new StatementBindings(count);
    }

    /** Fetches, and executes under MariaDB's metadata cache, rely on the definitions last sent. */
    List<ColumnDefinition> columns() {
        return columns;
    }

    void columns(List<ColumnDefinition> definitions) {
        columns = definitions;
    }

    long heldBytes() {
        long bound =
                bindings == null ? 0 : 2 * bindings.longDataSize() + (long) PER_PARAMETER * bindings.placeholders();
        return OVERHEAD + (sql == null ? 0 : 2L * sql.length()) + (long) PER_DEFINITION * columns.size() + bound;
    }
}
