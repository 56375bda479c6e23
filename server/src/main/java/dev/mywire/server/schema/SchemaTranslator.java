package dev.mywire.server.schema;

import dev.mywire.protocol.sql.Token;
import dev.mywire.server.engine.H2Translator;
import dev.mywire.server.engine.TokenCursor;
import dev.mywire.server.session.SessionState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A query over information_schema for H2, with the liberties that MySQL allows and drivers take. */
final class SchemaTranslator extends H2Translator {
    /** H2 has an information_schema of its own, so the copy needs another name. */
    static final String SCHEMA = "mysql_schema";

    @Override
    public String name(String name) {
        return super.name(name.equalsIgnoreCase(SessionState.INFORMATION_SCHEMA) ? SCHEMA : name);
    }

    @Override
    protected @Nullable String phrase(TokenCursor in) {
        if (in.accept("INFORMATION_SCHEMA")) return SCHEMA;
        if (in.at("JSON_EXTRACT", "(")) { // Only ever applied to COLUMN_STATISTICS, which is empty.
            in.next();
            in.parenthesizedList();
            return "NULL";
        }
        return super.phrase(in);
    }

    /** MySQL lets HAVING filter by alias without any grouping; standard SQL needs an outer query for that. */
    String translateQuery(List<Token> query) {
        var in = new TokenCursor(query);
        List<Token> inner = in.until("GROUP", "HAVING", "UNION");
        if (!in.accept("HAVING")) return translate(query);
        return "SELECT * FROM (" + translate(inner) + ") WHERE " + translate(in.until());
    }
}
