package dev.mywire.server.schema;

import dev.mywire.protocol.sql.Token;
import dev.mywire.protocol.sql.TokenKind;
import dev.mywire.server.engine.TokenCursor;
import dev.mywire.server.expression.Like;
import java.util.List;
import java.util.function.Predicate;

/**
 * The database and table names that a query's WHERE pins down, so that the catalog need not describe every table. It
 * may let too much through, never too little.
 */
record TableFilter(Predicate<String> databases, Predicate<String> names) {
    static final TableFilter ALL = new TableFilter(database -> true, name -> true);

    /** Only sound for a query with one SELECT and one table. */
    static TableFilter of(List<Token> query) {
        var in = new TokenCursor(query);
        in.until("WHERE");
        if (!in.accept("WHERE")) return ALL;
        var conditions = new TokenCursor(in.until("GROUP", "HAVING", "ORDER", "LIMIT"));
        TableFilter filter = ALL;
        do {
            filter = filter.and(conditions.until("AND", "OR", "XOR", "||", "BETWEEN", "CASE"));
        } while (conditions.accept("AND"));
        return conditions.atEnd() ? filter : ALL;
    }

    private TableFilter and(List<Token> condition) {
        int size = condition.size();
        if (!(size == 3 || (size == 5 && condition.get(1).is(".")))
                || condition.get(size - 1).kind() != TokenKind.STRING) return this;
        Token column = condition.get(size - 3);
        Token operator = condition.get(size - 2);
        String text = condition.get(size - 1).value();
        if (!operator.is("=") && !operator.is("LIKE")) return this;
        Predicate<String> test = operator.is("=") ? text::equalsIgnoreCase : name -> Like.matches(name, text);
        if (column.is("TABLE_SCHEMA")) return new TableFilter(databases.and(test), names);
        return column.is("TABLE_NAME") ? new TableFilter(databases, names.and(test)) : this;
    }
}
