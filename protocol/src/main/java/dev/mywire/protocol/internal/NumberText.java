package dev.mywire.protocol.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.PayloadWriter;
import dev.mywire.protocol.ProtocolException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.stream.LongStream;

/** Numbers to and from the digits of a text row, with no String between for all common values. */
public final class NumberText {
    /** Far beyond DECIMAL's 65 digits and DOUBLE's range, yet too small to exhaust memory or time. */
    private static final int MAX_DIGITS = 1100;

    /** Up to this many digits survive a trip through a double. */
    private static final int EXACT_DOUBLE_DIGITS = 15;

    private static final long NOT_SHORT = Long.MIN_VALUE;
    private static final long[] POWERS =
            LongStream.iterate(1, power -> power * 10).limit(Digits.MAX + 1).toArray();

    private static final short[] PAIRS = pairs();

    private NumberText() {}

    /** Parses a whole number. One of 2^63 and above is returned as its 64 bits if {@code unsigned}. */
    public static long parseLong(byte[] text, int offset, int length, boolean unsigned) {
        boolean negative = length > 0 && text[offset] == '-';
        int start = negative ? offset + 1 : offset;
        int end = offset + length;
        if (start == end || end - start > Digits.MAX) return parseWideLong(text, offset, length, unsigned);
        long value = Digits.read(text, start, end - start);
        if (value < 0) throw notA("whole number", text, offset, length);

        return negative ? -value : value;
    }

    private static long parseWideLong(byte[] text, int offset, int length, boolean unsigned) {
        try {
            String digits = new String(text, offset, length, US_ASCII);
            return unsigned ? Long.parseUnsignedLong(digits) : Long.parseLong(digits);
        } catch (NumberFormatException e) {
            throw notA("64-bit whole number", text, offset, length);
        }
    }

    public static BigDecimal parseDecimal(byte[] text, int offset, int length) {
        int point = point(text, offset, length);
        long unscaled = shortDigits(text, offset, point, offset + length);
        if (unscaled != NOT_SHORT) return BigDecimal.valueOf(unscaled, scale(point, offset + length));
        if (length > MAX_DIGITS) throw notA("number", text, offset, length);
        try {
            var value = new BigDecimal(new String(text, offset, length, US_ASCII));
            if (Math.abs((long) value.scale()) > MAX_DIGITS) throw notA("number", text, offset, length);
            return value;
        } catch (NumberFormatException e) {
            throw notA("number", text, offset, length);
        }
    }

    public static double parseDouble(byte[] text, int offset, int length) {
        int point = point(text, offset, length);
        long unscaled = shortDigits(text, offset, point, offset + length);
        // Both operands are exact doubles, so their quotient is rounded correctly.
        if (unscaled != NOT_SHORT && unscaled != 0 && Math.abs(unscaled) <= 1L << 53) {
            return (double) unscaled / (double) POWERS[scale(point, offset + length)];
        }
        try {
            return Double.parseDouble(new String(text, offset, length, US_ASCII));
        } catch (NumberFormatException e) {
            throw notA("number", text, offset, length);
        }
    }

    /** The digits of a plain number as a long, ignoring its point; NOT_SHORT for anything else. */
    private static long shortDigits(byte[] text, int offset, int point, int end) {
        boolean negative = point > offset && text[offset] == '-';
        int start = negative ? offset + 1 : offset;
        int scale = scale(point, end);
        int count = point - start + scale;
        if (count == 0 || count > Digits.MAX) return NOT_SHORT;
        long whole = Digits.read(text, start, point - start);
        long fraction = Digits.read(text, point + 1, scale);
        if ((whole | fraction) < 0) return NOT_SHORT;
        long value = whole * POWERS[scale] + fraction;
        return negative ? -value : value;
    }

    /** The index of the last point, or the end if there is none. */
    private static int point(byte[] text, int offset, int length) {
        for (int i = offset + length - 1; i >= offset; i--) {
            if (text[i] == '.') return i;
        }
        return offset + length;
    }

    private static int scale(int point, int end) {
        return Math.max(0, end - point - 1);
    }

    static ProtocolException notA(String what, byte[] text, int offset, int length) {
        return new ProtocolException(
                ErrorCode.TRUNCATED_WRONG_VALUE,
                "'" + Bytes.copyOf(text, offset, Math.min(length, 64)) + "' is not a " + what);
    }

    public static void writeLong(PayloadWriter out, long value, boolean unsigned) {
        if (value >= 0) writeDigits(out, value, 1);
        else if (unsigned) out.ascii(Long.toUnsignedString(value));
        else if (value == Long.MIN_VALUE) out.ascii(Long.toString(value));
        else writeDigits(out.int1('-'), -value, 1);
    }

    /** Writes a value that is not negative, padded with zeros to the width. */
    public static void writeDigits(PayloadWriter out, long value, int width) {
        int count = Math.max(width, digitCount(value));
        int start = out.extend(count);
        byte[] array = out.array();
        long rest = value;
        for (int at = start + count - 2; at >= start; at -= 2) {
            long next = rest / 100;
            putPair(array, at, (int) (rest - next * 100));
            rest = next;
        }
        if (count % 2 == 1) array[start] = (byte) ('0' + rest);
    }

    /** Writes the two digits of a value from 0 to 99. */
    static void putPair(byte[] array, int at, int value) {
        LittleEndian.SHORT.set(array, at, PAIRS[value]);
    }

    private static short[] pairs() {
        short[] pairs = new short[100];
        for (int i = 0; i < 100; i++) pairs[i] = (short) (('0' + i / 10) | ('0' + i % 10) << 8);
        return pairs;
    }

    private static int digitCount(long value) {
        int estimate = ((64 - Long.numberOfLeadingZeros(value)) * 1233) >>> 12; // 1233 / 4096 is about log10(2).
        return value >= POWERS[estimate] ? estimate + 1 : estimate;
    }

    /** Writes {@code unscaled} × 10^-{@code scale}. */
    public static void writeDecimal(PayloadWriter out, long unscaled, int scale) {
        if (scale < 0 || scale > Digits.MAX || unscaled == Long.MIN_VALUE) {
            out.ascii(BigDecimal.valueOf(unscaled, scale).toPlainString());
            return;
        }
        if (unscaled < 0) out.int1('-');
        long whole = Math.abs(unscaled) / POWERS[scale];
        writeDigits(out, whole, 1);
        if (scale > 0) writeDigits(out.int1('.'), Math.abs(unscaled) - whole * POWERS[scale], scale);
    }

    public static void writeDecimal(PayloadWriter out, BigDecimal value) {
        if (value.precision() > Digits.MAX) out.ascii(value.toPlainString());
        else writeDecimal(out, value.scaleByPowerOfTen(value.scale()).longValue(), value.scale());
    }

    /** Writes digits that read back as the same double, in MySQL's style: {@code 1}, {@code 0.25}, {@code 1e15}. */
    public static void writeDouble(PayloadWriter out, double value) {
        double size = Math.abs(value);
        if (size >= 1e-3 && size < 1e15) {
            int scale = EXACT_DOUBLE_DIGITS - digitCount((long) size);
            long unscaled = Math.round(value * (double) POWERS[scale]);
            if ((double) unscaled / (double) POWERS[scale] == value) {
                writeTrimmed(out, unscaled, scale);
                return;
            }
        }
        out.ascii(restyle(value, size < 1e16 ? Double.toString(value) : shortest(value)));
    }

    /** Before Java 19, Double.toString gives some large numbers more digits than they need, and than MySQL prints. */
    private static String shortest(double value) {
        if (!Double.isFinite(value)) return Double.toString(value);
        var exact = new BigDecimal(value);
        for (int digits = EXACT_DOUBLE_DIGITS; ; digits++) {
            BigDecimal rounded = exact.round(new MathContext(digits, RoundingMode.HALF_EVEN));
            if (rounded.doubleValue() == value) return rounded.toString();
        }
    }

    /** Without the zeros at the end of the fraction. */
    private static void writeTrimmed(PayloadWriter out, long unscaled, int scale) {
        long digits = unscaled;
        int left = scale;
        for (; left >= 4 && digits % 10_000 == 0; left -= 4) digits /= 10_000;
        for (; left >= 1 && digits % 10 == 0; left--) digits /= 10;
        writeDecimal(out, digits, left);
    }

    public static String toText(double value) {
        var out = new PayloadWriter();
        writeDouble(out, value);
        return out.toBytes().toUtf8();
    }

    /** All the digits that the float needs, where MySQL would print six and lose the rest. */
    public static String toText(float value) {
        return restyle(value, Float.toString(value));
    }

    private static String restyle(double value, String javaText) {
        if (!Double.isFinite(value)) return javaText;
        if (value == 0) return javaText.startsWith("-") ? "-0" : "0";
        BigDecimal digits = new BigDecimal(javaText).stripTrailingZeros();
        int exponent = digits.precision() - digits.scale() - 1;
        boolean plain = exponent >= -15 && (exponent < 15 || digits.scale() > 0);
        return plain
                ? digits.toPlainString()
                : digits.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
    }
}
