package dev.mywire.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.mywire.binlog.Change;
import dev.mywire.binlog.gtid.Gtid;
import dev.mywire.binlog.row.LoggedTable;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** Writes each change as a line under Debezium's envelope keys. */
final class ChangeJson {
    private final Map<LoggedTable, RowJson> rowWriters = new WeakHashMap<>();
    private final JsonGenerator json;
    private @Nullable Gtid gtid;
    private @Nullable String gtidText;

    ChangeJson(JsonGenerator json) {
        this.json = json;
    }

    void write(Change change) throws IOException {
        json.writeStartObject();
        if (change instanceof Change.OfRow row) {
            json.writeStringField("op", row.before() == null ? "c" : row.after() == null ? "d" : "u");
            rowWriters.computeIfAbsent(row.table(), RowJson::new).writeFields(json, row.before(), row.after());
            writeSource(row.origin(), row.table().database(), row.table().name());
        } else if (change instanceof Change.OfStatement statement) {
            json.writeStringField("op", statement.ddl() ? "ddl" : "sql");
            json.writeStringField("sql", statement.sql());
            if (!statement.context().isEmpty()) {
                json.writeArrayFieldStart("context");
                for (String setting : statement.context()) json.writeString(setting);
                json.writeEndArray();
            }
            writeSource(statement.origin(), statement.database(), statement.table());
        }
        json.writeNumberField("ts_ms", 1000 * change.origin().timestamp());
        JsonLines.endLine(json);
    }

    private void writeSource(Change.Origin origin, String database, @Nullable String table) throws IOException {
        if (!Objects.equals(gtid, origin.gtid())) gtidText = Objects.toString(origin.gtid(), null);
        gtid = origin.gtid();
        json.writeObjectFieldStart("source");
        json.writeStringField("db", database);
        json.writeStringField("table", table);
        json.writeStringField("file", origin.position().file());
        json.writeNumberField("pos", origin.position().offset());
        json.writeStringField("gtid", gtidText);
        json.writeEndObject();
    }
}
