package dev.mywire.protocol.internal;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.CharacterSet;
import dev.mywire.protocol.ColumnType;
import dev.mywire.protocol.PayloadReader;
import dev.mywire.protocol.PayloadWriter;
import dev.mywire.protocol.value.DateTimeValue;
import dev.mywire.protocol.value.DateValue;
import dev.mywire.protocol.value.TimeValue;
import dev.mywire.protocol.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * The encoding of values in binary rows and parameters. Types with no fixed width have a length before them, which
 * {@link #readLength} reads; all other methods here work on the bytes after it.
 */
public final class BinaryValues {
    private BinaryValues() {}

    public static int readLength(PayloadReader in, ColumnType type) {
        return type.binaryWidth() > 0 ? type.binaryWidth() : in.lenencLength();
    }

    /** Decodes all that remains in the reader. Strings come as bytes, since their character set is not known here. */
    public static Value decode(PayloadReader in, ColumnType type, boolean unsigned) {
        return switch (type.family()) {
            case NULL -> Value.NULL;
            case INTEGER -> new Value.Int(readInteger(in, type, unsigned), unsigned);
            case FLOAT -> new Value.Float32(Float.intBitsToFloat(in.int4()));
            case DOUBLE -> new Value.Float64(Double.longBitsToDouble(in.int8()));
            case DECIMAL -> new Value.Decimal(NumberText.parseDecimal(in.array(), in.position(), in.remaining()));
            case DATE -> readDateTime(in).date();
            case DATETIME -> readDateTime(in);
            case TIME -> readTime(in);
            case BIT, STRING -> new Value.Binary(in.rest());
        };
    }

    /** The bytes of a value under its own {@link Value#type()}, or null for NULL. */
    public static @Nullable Bytes encode(Value value, CharacterSet characterSet) {
        if (value instanceof Value.Null) return null;
        if (value instanceof Value.Text text) return characterSet.encode(text.text());
        if (value instanceof Value.Binary binary) return binary.bytes();
        var out = new PayloadWriter(16);
        writeNumberOrTime(out, value);
        return out.toBytes();
    }

    /** Writes a value that is not NULL under its own type, after its length if that type has one. */
    public static void write(PayloadWriter out, Value value, CharacterSet characterSet) {
        if (value instanceof Value.Int || value instanceof Value.Float64 || value instanceof Value.Float32) {
            writeNumberOrTime(out, value);
        } else if (value instanceof Value.Text text) {
            out.lenencBytes(characterSet.encode(text.text()));
        } else if (value instanceof Value.Binary binary) {
            out.lenencBytes(binary.bytes());
        } else {
            int start = out.beginLenenc();
            writeNumberOrTime(out, value);
            out.endLenenc(start);
        }
    }

    /** Whether both travel under the same type and sign. */
    public static boolean haveOneType(Value a, Value b) {
        if (a instanceof Value.Int x && b instanceof Value.Int y) return x.unsigned() == y.unsigned();
        return a.getClass() == b.getClass();
    }

    private static void writeNumberOrTime(PayloadWriter out, Value value) {
        if (value instanceof Value.Int integer) out.int8(integer.value());
        else if (value instanceof Value.Float32 real) out.int4(Float.floatToRawIntBits(real.value()));
        else if (value instanceof Value.Float64 real) out.int8(Double.doubleToRawLongBits(real.value()));
        else if (value instanceof Value.Decimal decimal) NumberText.writeDecimal(out, decimal.value());
        else if (value instanceof DateValue date) write(out, date.atMidnight());
        else if (value instanceof DateTimeValue dateTime) write(out, dateTime);
        else write(out, (TimeValue) value);
    }

    public static long readInteger(PayloadReader in, ColumnType type, boolean unsigned) {
        return switch (type.binaryWidth()) {
            case 1 -> unsigned ? in.int1() : (byte) in.int1();
            case 2 -> unsigned ? in.int2() : (short) in.int2();
            case 4 -> unsigned ? in.uint4() : in.int4();
            default -> in.int8();
        };
    }

    public static void writeInteger(PayloadWriter out, ColumnType type, long value) {
        switch (type.binaryWidth()) {
            case 1 -> out.int1((int) value);
            case 2 -> out.int2((int) value);
            case 4 -> out.int4(value);
            default -> out.int8(value);
        }
    }

    public static DateTimeValue readDateTime(PayloadReader in) {
        if (!in.hasRemaining()) return DateTimeValue.ZERO;
        int year = in.int2();
        int month = in.int1();
        int day = in.int1();
        if (!in.hasRemaining()) return DateTimeValue.decoded(year, month, day, 0, 0, 0, 0);
        return DateTimeValue.decoded(
                year, month, day, in.int1(), in.int1(), in.int1(), in.hasRemaining() ? in.int4() : 0);
    }

    public static void write(PayloadWriter out, DateTimeValue value) {
        boolean hasTime = (value.hour() | value.minute() | value.second() | value.micros()) != 0;
        if (hasTime || (value.year() | value.month() | value.day()) != 0)
            out.int2(value.year()).int1(value.month()).int1(value.day());
        if (hasTime) out.int1(value.hour()).int1(value.minute()).int1(value.second());
        if (value.micros() != 0) out.int4(value.micros());
    }

    public static TimeValue readTime(PayloadReader in) {
        if (!in.hasRemaining()) return TimeValue.ZERO;
        return TimeValue.decoded(
                in.int1() != 0, in.uint4() * 24 + in.int1(), in.int1(), in.int1(), in.hasRemaining() ? in.int4() : 0);
    }

    public static void write(PayloadWriter out, TimeValue value) {
        if (value.equals(TimeValue.ZERO)) return;
        out.int1(value.negative() ? 1 : 0).int4(value.hours() / 24).int1(value.hours() % 24);
        out.int1(value.minute()).int1(value.second());
        if (value.micros() != 0) out.int4(value.micros());
    }
}
