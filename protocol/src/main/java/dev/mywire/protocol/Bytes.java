package dev.mywire.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An immutable run of bytes. Messages hold text as bytes, because its character set belongs to the session. */
public final class Bytes {
    public static final Bytes EMPTY = new Bytes(new byte[0]);

    private final byte[] array;

    private Bytes(byte[] array) {
        this.array = array;
    }

    /** Takes ownership of the array: the caller must not change it afterwards. */
    public static Bytes wrap(byte[] array) {
        return new Bytes(array);
    }

    public static Bytes copyOf(byte[] array) {
        return copyOf(array, 0, array.length);
    }

    public static Bytes copyOf(byte[] array, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, array.length);
        return length == 0 ? EMPTY : new Bytes(Arrays.copyOfRange(array, offset, offset + length));
    }

    public static Bytes utf8(String text) {
        return text.isEmpty() ? EMPTY : new Bytes(text.getBytes(UTF_8));
    }

    /** Parses hexadecimal digits, ignoring white space. */
    public static Bytes fromHex(String digits) {
        return new Bytes(HexFormat.of().parseHex(digits.replaceAll("\\s", "")));
    }

    public int length() {
        return array.length;
    }

    public boolean isEmpty() {
        return array.length == 0;
    }

    /** The byte at the index, from 0 to 255. */
    public int get(int index) {
        return array[index] & 0xFF;
    }

    public Bytes slice(int from, int to) {
        return from == 0 && to == array.length ? this : copyOf(array, from, to - from);
    }

    public Bytes concat(Bytes tail) {
        byte[] joined = Arrays.copyOf(array, array.length + tail.array.length);
        System.arraycopy(tail.array, 0, joined, array.length, tail.array.length);
        return new Bytes(joined);
    }

    /** The first index from {@code from} on that holds the byte, or -1. */
    public int indexOf(int value, int from) {
        for (int i = from; i < array.length; i++) {
            if (array[i] == (byte) value) return i;
        }
        return -1;
    }

    public boolean isAscii() {
        for (byte b : array) {
            if (b < 0) return false;
        }
        return true;
    }

    public byte[] toArray() {
        return array.clone();
    }

    public String toUtf8() {
        return new String(array, UTF_8);
    }

    public String toHex() {
        return HexFormat.of().formatHex(array);
    }

    byte[] array() {
        return array;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Bytes bytes && Arrays.equals(array, bytes.array);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(array);
    }

    /** Printable ASCII as it is and all else as {@code \xNN}, so the result is safe in a log. */
    @Override
    public String toString() {
        var text = new StringBuilder();
        for (byte b : array) {
            if (b >= ' ' && b < 0x7F && b != '\\') text.append((char) b);
            else text.append("\\x").append(HexFormat.of().toHexDigits(b));
        }
        return text.toString();
    }
}
