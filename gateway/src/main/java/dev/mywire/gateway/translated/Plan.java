package dev.mywire.gateway.translated;

import dev.mywire.server.Column;
import dev.mywire.server.engine.JdbcCells;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement as the engine gets it, and its result's columns once they are known to be the tables' own. */
final class Plan {
    private final StatementShape shape;
    private final String sql;
    private final boolean returnsIds;
    private @Nullable Layout layout;

    /** The columns under MySQL's labels, and how each gets its cells. */
    record Layout(List<Column> columns, List<JdbcCells.Copier> copiers) {}

    Plan(StatementShape shape, String sql, boolean returnsIds) {
        this.shape = shape;
        this.sql = sql;
        this.returnsIds = returnsIds;
    }

    StatementShape shape() {
        return shape;
    }

    String sql() {
        return sql;
    }

    boolean returnsIds() {
        return returnsIds;
    }

    @Nullable
    Layout layout() {
        return layout;
    }

    void keep(Layout known) {
        layout = known;
    }
}
