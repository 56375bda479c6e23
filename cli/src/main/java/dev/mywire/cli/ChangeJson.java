package dev.mywire.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.mywire.binlog.Change;
import dev.mywire.binlog.gtid.Gtid;
import dev.mywire.binlog.row.LoggedTable;
import dev.mywire.protocol.Bytes;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** Writes each change as a line under Debezium's envelope keys. */
final class ChangeJson {
    private static final Bytes CREATE = Bytes.utf8("{\"op\":\"c\",");
    private static final Bytes UPDATE = Bytes.utf8("{\"op\":\"u\",");
    private static final Bytes DELETE = Bytes.utf8("{\"op\":\"d\",");

    /** What the rows of one event share: their table, and the end of their lines. */
    private record Shared(Change.Origin origin, LoggedTable table, RowJson images, Bytes ending) {}

    private final Map<LoggedTable, RowJson> rowWriters = new WeakHashMap<>();
    private final RawJson out;
    private @Nullable Shared shared;
    private @Nullable Gtid gtid;
    private @Nullable String gtidText;

    ChangeJson(RawJson out) {
        this.out = out;
    }

    void write(Change change) throws IOException {
        if (change instanceof Change.OfRow row) writeRow(row);
        else if (change instanceof Change.OfStatement statement) out.generate(json -> writeStatement(json, statement));
        out.raw('\n').drainIfFull();
    }

    @SuppressWarnings(
            "ReferenceEquality") // An event's rows have the very same origin, and comparing more would cost more.
    private void writeRow(Change.OfRow row) throws IOException {
        if (shared == null || shared.origin != row.origin() || shared.table != row.table())
            shared = share(row.origin(), row.table());
        out.raw(row.before() == null ? CREATE : row.after() == null ? DELETE : UPDATE);
        shared.images.writeFields(out, row.before(), row.after());
        out.raw(',').raw(shared.ending);
    }

    private Shared share(Change.Origin origin, LoggedTable table) throws IOException {
        RowJson images = rowWriters.get(table);
        if (images == null) {
            images = new RowJson(table);
            rowWriters.put(table, images);
        }
        Bytes object = RawJson.render(json -> {
            json.writeStartObject();
            writeEnding(json, origin, table.database(), table.name());
        });
        return new Shared(origin, table, images, object.slice(1, object.length()));
    }

    private void writeStatement(JsonGenerator json, Change.OfStatement statement) throws IOException {
        json.writeStartObject();
        json.writeStringField("op", statement.ddl() ? "ddl" : "sql");
        json.writeStringField("sql", statement.sql());
        if (!statement.context().isEmpty()) {
            json.writeArrayFieldStart("context");
            for (String setting : statement.context()) json.writeString(setting);
            json.writeEndArray();
        }
        writeEnding(json, statement.origin(), statement.database(), statement.table());
    }

    private void writeEnding(JsonGenerator json, Change.Origin origin, String database, @Nullable String table)
            throws IOException {
        if (!Objects.equals(gtid, origin.gtid())) gtidText = Objects.toString(origin.gtid(), null);
        gtid = origin.gtid();
        json.writeObjectFieldStart("source");
        json.writeStringField("db", database);
        json.writeStringField("table", table);
        json.writeStringField("file", origin.position().file());
        json.writeNumberField("pos", origin.position().offset());
        json.writeStringField("gtid", gtidText);
        json.writeEndObject();
        json.writeNumberField("ts_ms", 1000 * origin.timestamp());
        json.writeEndObject();
    }
}
