package dev.mywire.jdbc.link;

import dev.mywire.client.MySqlClient;
import dev.mywire.client.QueryResult;
import dev.mywire.protocol.value.Value;
import java.io.IOException;
import java.util.List;

/** The queries that the driver asks for itself. An answer of another shape than it asked for is an error. */
final class OwnQueries {
    private OwnQueries() {}

    static List<List<Value>> rows(MySqlClient client, String sql, int columns) throws IOException {
        try (QueryResult result = client.query(sql)) {
            if (result.columns().size() != columns)
                throw odd(sql, result.columns().size() + " columns");
            return result.toList();
        }
    }

    static List<Value> row(MySqlClient client, String sql, int columns) throws IOException {
        List<List<Value>> rows = rows(client, sql, columns);
        if (rows.size() != 1) throw odd(sql, rows.size() + " rows");
        return rows.get(0);
    }

    private static IOException odd(String sql, String what) {
        return new IOException("The server answered '" + sql + "' with " + what);
    }
}
