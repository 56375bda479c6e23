package dev.mywire.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.io.CharacterEscapes;
import com.fasterxml.jackson.core.io.SerializedString;
import dev.mywire.client.RowReader;
import dev.mywire.protocol.message.ColumnDefinition;
import dev.mywire.protocol.value.RowDecoder;
import dev.mywire.protocol.value.Value;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An object on a line for each row. */
final class JsonPrinter implements RowPrinter {
    private final List<ColumnDefinition> columns;
    private final List<String> keys;
    private final JsonGenerator json;

    JsonPrinter(RowReader result, OutputStream out) throws IOException {
        columns = result.columns();
        keys = distinct(result.columnNames());
        json = JsonLines.open(out);
        // JSON lets DEL and the C1 controls through.
        if (StandardOutput.isTerminal()) json.setCharacterEscapes(new TerminalEscapes());
    }

    /** Readers keep one value for a key, so a repeated name gets a number. */
    private static List<String> distinct(List<String> names) {
        var keys = new LinkedHashSet<String>();
        for (String name : names) {
            String key = name;
            for (int copy = 2; keys.contains(key) || (copy > 2 && names.contains(key)); copy++) key = name + "_" + copy;
            keys.add(key);
        }
        return List.copyOf(keys);
    }

    @Override
    public void print(RowDecoder row) throws IOException {
        json.writeStartObject();
        for (int i = 0; i < keys.size(); i++) {
            json.writeFieldName(keys.get(i));
            JsonLines.write(json, value(row, i));
        }
        JsonLines.endLine(json);
    }

    private Value value(RowDecoder row, int index) {
        if (row.isNull(index)) return Value.NULL;
        return switch (columns.get(index).type().family()) {
            case INTEGER, FLOAT, DOUBLE -> row.getValue(index);
            case BIT -> new Value.Int(row.getLong(index), true);
            default -> {
                String text = CellText.text(row, index, columns.get(index));
                yield text == null ? new Value.Binary(row.raw(index).rest()) : new Value.Text(text);
            }
        };
    }

    @Override
    public void close() throws IOException {
        json.close();
    }

    private static final class TerminalEscapes extends CharacterEscapes {
        private static final long serialVersionUID = 1;

        @Override
        public int[] getEscapeCodesForAscii() {
            int[] codes = standardAsciiEscapesForJSON();
            codes[0x7F] = ESCAPE_STANDARD;
            return codes;
        }

        @Override
        public @Nullable SerializableString getEscapeSequence(int c) {
            return CellText.isControl((char) c)
                    ? new SerializedString("\\u" + HexFormat.of().toHexDigits((char) c))
                    : null;
        }
    }
}
