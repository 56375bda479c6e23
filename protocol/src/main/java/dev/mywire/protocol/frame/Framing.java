package dev.mywire.protocol.frame;

/** The sizes that packets and compressed frames share. */
public final class Framing {
    /** Length (3 bytes) and sequence id. */
    public static final int HEADER = 4;

    /** Stored length (3 bytes), the frame's own sequence id, and inflated length (3 bytes; 0 if stored as is). */
    public static final int COMPRESSED_HEADER = 7;

    /** A packet of this length is continued by the next, which may be empty. */
    public static final int MAX_PACKET = 0xFF_FFFF;

    /** The largest payload that any server allows. */
    public static final int MAX_PAYLOAD = 1 << 30;

    private Framing() {}

    static void putHeader(byte[] array, int at, int length, int sequence) {
        putInt3(array, at, length);
        array[at + 3] = (byte) sequence;
    }

    static void putInt3(byte[] array, int at, int value) {
        array[at] = (byte) value;
        array[at + 1] = (byte) (value >>> 8);
        array[at + 2] = (byte) (value >>> 16);
    }
}
