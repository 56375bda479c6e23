package dev.mywire.protocol;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.mywire.protocol.internal.LittleEndian;
import java.util.Objects;

/**
 * A cursor over one payload. Every read is checked against the payload's end and throws {@link ProtocolException}
 * beyond it. Integers are little-endian and unsigned unless their Java type has no room. Not thread-safe. It does not
 * copy the array that it is given, and is valid as long as those bytes are; the numbers, {@link Bytes} and strings that
 * it returns may be kept.
 */
public final class PayloadReader {
    private byte[] array;
    private int position;
    private int limit;

    public PayloadReader() {
        this(Bytes.EMPTY);
    }

    public PayloadReader(Bytes payload) {
        this(payload.array(), 0, payload.length());
    }

    public PayloadReader(byte[] array, int offset, int length) {
        this.array = array;
        reset(array, offset, length);
    }

    /** Points this reader at other bytes, which it shares and does not copy. */
    public PayloadReader reset(byte[] array, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, array.length);
        // Mostly it is the same, and storing a reference in a long-lived object costs the collector a memory fence.
        if (this.array != array) this.array = array;
        this.position = offset;
        this.limit = offset + length;
        return this;
    }

    /** The backing array, for decoding in place. It must not be changed. */
    public byte[] array() {
        return array;
    }

    /** The index in {@link #array()} of the next byte. */
    public int position() {
        return position;
    }

    public int remaining() {
        return limit - position;
    }

    public boolean hasRemaining() {
        return position < limit;
    }

    /** A second cursor over the remaining bytes. */
    public PayloadReader duplicate() {
        return new PayloadReader(array, position, remaining());
    }

    /** Consumes the bytes and returns a cursor over them alone. */
    public PayloadReader slice(int length) {
        return new PayloadReader(array, skip(length), length);
    }

    /** Consumes the bytes and returns the index in {@link #array()} of the first. */
    public int skip(int length) {
        int start = position;
        if (length < 0 || length > limit - start) throw cutShort(Integer.toUnsignedLong(length));
        position = start + length;
        return start;
    }

    /** The next byte without consuming it, or -1 at the end. */
    public int peek() {
        return position < limit ? array[position] & 0xFF : -1;
    }

    public boolean skipIf(int expected) {
        if (peek() != expected) return false;
        position++;
        return true;
    }

    public void expect(int expected, String what) {
        int found = int1();
        if (found != expected) {
            throw new ProtocolException("Expected %s (0x%02x) but found 0x%02x".formatted(what, expected, found));
        }
    }

    public int int1() {
        return array[skip(1)] & 0xFF;
    }

    public int int2() {
        return (short) LittleEndian.SHORT.get(array, skip(2)) & 0xFFFF;
    }

    public int int3() {
        int at = skip(3);
        return ((short) LittleEndian.SHORT.get(array, at) & 0xFFFF) | (array[at + 2] & 0xFF) << 16;
    }

    public int int4() {
        return (int) LittleEndian.INT.get(array, skip(4));
    }

    public long uint4() {
        return Integer.toUnsignedLong(int4());
    }

    public long int6() {
        return uint4() | (long) int2() << 32;
    }

    public long int8() {
        return (long) LittleEndian.LONG.get(array, skip(8));
    }

    public long lenencInt() {
        int first = int1();
        if (first < 0xFB) return first;
        return switch (first) {
            case 0xFC -> int2();
            case 0xFD -> int3();
            case 0xFE -> int8();
            default -> throw new ProtocolException("0x%02x starts no length-encoded integer".formatted(first));
        };
    }

    /** A length-encoded count of bytes, which must fit in what remains. */
    public int lenencLength() {
        long length = lenencInt();
        if (length < 0 || length > remaining()) throw cutShort(length);
        return (int) length;
    }

    public Bytes bytes(int length) {
        return Bytes.copyOf(array, skip(length), length);
    }

    public Bytes lenencBytes() {
        return bytes(lenencLength());
    }

    public Bytes nulTerminated() {
        Bytes value = bytes(lengthToNul());
        if (!skipIf(0)) throw new ProtocolException("Packet is cut short: a string lacks its closing NUL");
        return value;
    }

    /** For a last field whose NUL some peers leave out. */
    public Bytes nulTerminatedOrRest() {
        Bytes value = bytes(lengthToNul());
        skipIf(0);
        return value;
    }

    public Bytes rest() {
        return bytes(remaining());
    }

    public String ascii(int length) {
        return new String(array, skip(length), length, US_ASCII);
    }

    private int lengthToNul() {
        int end = position;
        while (end < limit && array[end] != 0) end++;
        return end - position;
    }

    private ProtocolException cutShort(long wanted) {
        return new ProtocolException(
                "Packet is cut short: %s bytes wanted, %d left".formatted(Long.toUnsignedString(wanted), remaining()));
    }
}
