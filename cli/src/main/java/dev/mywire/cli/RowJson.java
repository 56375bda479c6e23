package dev.mywire.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.SerializedString;
import dev.mywire.binlog.row.JsonDiff;
import dev.mywire.binlog.row.LoggedColumn;
import dev.mywire.binlog.row.LoggedTable;
import dev.mywire.binlog.row.Row;
import dev.mywire.protocol.ColumnType;
import dev.mywire.protocol.PayloadReader;
import dev.mywire.protocol.PayloadWriter;
import dev.mywire.protocol.value.DateTimeValue;
import dev.mywire.protocol.value.NumberText;
import dev.mywire.protocol.value.TemporalText;
import dev.mywire.protocol.value.TimeValue;
import dev.mywire.protocol.value.Value;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes the row images of one table as JSON. */
final class RowJson {
    private static final SerializedString BEFORE = new SerializedString("before");
    private static final SerializedString AFTER = new SerializedString("after");

    private final List<LoggedColumn> columns;
    private final SerializedString[] names;
    private final PayloadWriter text = new PayloadWriter();

    RowJson(LoggedTable table) {
        this.columns = table.columns();
        this.names = columns.stream()
                .map(column -> new SerializedString(column.displayName()))
                .toArray(SerializedString[]::new);
    }

    /** Writes {@code before} and {@code after}, and {@code json_diffs} and {@code assumed} where there are any. */
    void writeFields(JsonGenerator json, @Nullable Row before, @Nullable Row after) throws IOException {
        boolean assumedBefore = writeImage(json, BEFORE, before);
        boolean assumedAfter = writeImage(json, AFTER, after);
        if (after != null && !after.jsonDiffs().isEmpty()) writeDiffs(json, after);
        if (!assumedBefore && !assumedAfter) return;
        json.writeObjectFieldStart("assumed");
        if (before != null && assumedBefore) writeAssumptions(json, BEFORE, before);
        if (after != null && assumedAfter) writeAssumptions(json, AFTER, after);
        json.writeEndObject();
    }

    /** True if reading some value took an assumption. */
    private boolean writeImage(JsonGenerator json, SerializedString key, @Nullable Row row) throws IOException {
        json.writeFieldName(key);
        if (row == null) {
            json.writeNull();
            return false;
        }
        boolean assumed = false;
        json.writeStartObject();
        for (int i = 0; i < names.length; i++) {
            Value value = row.get(i);
            if (value == null) continue;
            LoggedColumn column = columns.get(i);
            json.writeFieldName(names[i]);
            writeValue(json, column, value);
            assumed |= column.assumptionIn(value) != null;
        }
        json.writeEndObject();
        return assumed;
    }

    private void writeValue(JsonGenerator json, LoggedColumn column, Value value) throws IOException {
        text.truncate(0);
        int decimals = Objects.requireNonNullElse(column.decimals(), 0);
        if (value instanceof DateTimeValue time) TemporalText.write(text, time, decimals);
        else if (value instanceof TimeValue time) TemporalText.write(text, time, decimals);
        else if (value instanceof Value.Decimal number) NumberText.writeDecimal(text, number.value());
        else if (value instanceof Value.Binary floats && column.type() == ColumnType.VECTOR) writeVector(json, floats);
        else JsonLines.write(json, value);
        if (text.size() > 0) json.writeRawUTF8String(text.array(), 0, text.size());
    }

    private static void writeVector(JsonGenerator json, Value.Binary floats) throws IOException {
        json.writeStartArray();
        for (var in = new PayloadReader(floats.bytes()); in.hasRemaining(); )
            JsonLines.write(json, new Value.Float32(Float.intBitsToFloat(in.int4())));
        json.writeEndArray();
    }

    private void writeDiffs(JsonGenerator json, Row after) throws IOException {
        json.writeObjectFieldStart("json_diffs");
        for (Map.Entry<Integer, List<JsonDiff>> column : after.jsonDiffs().entrySet()) {
            json.writeFieldName(names[column.getKey()]);
            json.writeStartArray();
            for (JsonDiff diff : column.getValue()) {
                json.writeStartObject();
                json.writeStringField("op", diff.operation().name().toLowerCase(Locale.ROOT));
                json.writeStringField("path", diff.path());
                if (diff.value() != null) json.writeStringField("value", diff.value());
                json.writeEndObject();
            }
            json.writeEndArray();
        }
        json.writeEndObject();
    }

    private void writeAssumptions(JsonGenerator json, SerializedString key, Row row) throws IOException {
        json.writeFieldName(key);
        json.writeStartObject();
        for (LoggedColumn column : columns) {
            Value value = row.get(column.index());
            LoggedColumn.Assumption assumption = value == null ? null : column.assumptionIn(value);
            if (assumption != null)
                json.writeStringField(column.displayName(), assumption.name().toLowerCase(Locale.ROOT));
        }
        json.writeEndObject();
    }
}
