package dev.mywire.protocol.message;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.CharacterSet;
import dev.mywire.protocol.ColumnType;
import dev.mywire.protocol.PayloadReader;
import dev.mywire.protocol.internal.BinaryValues;
import dev.mywire.protocol.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * A bound value or a query attribute.
 *
 * @param name empty for a {@code ?}
 * @param data the binary encoding without its length, or null for NULL
 * @param longData whether the data travels ahead in {@link ComStmtSendLongData}, and so not in the execute packet
 */
public record Parameter(
        ColumnType type,
        boolean unsigned,
        Bytes name,
        @Nullable Bytes data,
        boolean longData) {
    public static Parameter of(Value value, CharacterSet characterSet) {
        boolean unsigned = value instanceof Value.Int integer && integer.unsigned();
        return new Parameter(value.type(), unsigned, Bytes.EMPTY, BinaryValues.encode(value, characterSet), false);
    }

    public Parameter named(Bytes newName) {
        return new Parameter(type, unsigned, newName, data, longData);
    }

    /** The value. Blobs, and strings that are not well-formed in the connection's set, come as bytes. */
    public Value value(CharacterSet characterSet) {
        if (data == null) return Value.NULL;
        if (longData || type.family() == ColumnType.Family.STRING) {
            boolean binary = type.isBlob() || type == ColumnType.GEOMETRY || type == ColumnType.VECTOR;
            return binary || !characterSet.isWellFormed(data)
                    ? new Value.Binary(data)
                    : new Value.Text(characterSet.decode(data));
        }
        return BinaryValues.decode(new PayloadReader(data), type, unsigned);
    }
}
