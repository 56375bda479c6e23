package dev.mywire.bench;

import dev.mywire.protocol.ColumnType;
import dev.mywire.server.Column;
import dev.mywire.server.MySqlServer;
import dev.mywire.server.Rows;
import java.io.IOException;
import java.time.LocalDateTime;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/** A server on the library that answers every query with a table that it holds in memory. Its figure is its port. */
final class RowServer implements Worker.Task, AutoCloseable {
    private static final List<Column> COLUMNS = List.of(
            Column.bigint("id"),
            Column.integer("n"),
            Column.varchar("name", 41),
            Column.decimal("price", 12, 2),
            Column.of("ratio", ColumnType.DOUBLE),
            Column.temporal("stamp", ColumnType.DATETIME, 6));

    private record Stored(long id, int n, String name, long cents, double ratio, LocalDateTime stamp) {}

    private final MySqlServer server;

    RowServer(List<String> arguments) throws IOException {
        LocalDateTime start = LocalDateTime.of(2024, 1, 1, 0, 0);
        List<Stored> table = IntStream.rangeClosed(1, Integer.parseInt(arguments.get(0)))
                .mapToObj(id -> new Stored(
                        id,
                        id * 7,
                        "row-" + "x".repeat(37 - Integer.toString(id).length()) + id,
                        id,
                        id / 8.0,
                        start.plusNanos(id * 1_000_003_000L)))
                .toList();
        server = MySqlServer.builder().port(0).user("app", "secret").start((session, query) -> {
            Iterator<Stored> rows = table.iterator();
            return Rows.stream(COLUMNS, out -> {
                if (!rows.hasNext()) return false;
                Stored row = rows.next();
                out.add(row.id())
                        .add(row.n())
                        .add(row.name())
                        .addDecimal(row.cents(), 2)
                        .add(row.ratio())
                        .add(row.stamp());
                return true;
            });
        });
    }

    int port() {
        return server.port();
    }

    @Override
    public Double call() {
        return (double) port();
    }

    @Override
    public void close() {
        server.close();
    }
}
