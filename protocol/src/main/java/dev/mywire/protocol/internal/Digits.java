package dev.mywire.protocol.internal;

/** Reads runs of decimal digits. Those of a row are short, so a loop would cost more than its work. */
final class Digits {
    /** So many always fit a long. */
    static final int MAX = 18;

    private static final long EACH_BYTE = 0x0101_0101_0101_0101L;

    private Digits() {}

    /** The value of up to {@link #MAX} digits, or -1 if one is none. */
    static long read(byte[] text, int at, int count) {
        if (count < 1 || count > Long.BYTES || at > text.length - Long.BYTES) return readSingly(text, at, count);
        // The shift drops what follows the digits, and puts zeros before them.
        long bytes = ((long) LittleEndian.LONG.get(text, at) ^ ('0' * EACH_BYTE)) << (Long.SIZE - Byte.SIZE * count);
        boolean allBelowTen = ((bytes | (bytes + (0x80 - 10) * EACH_BYTE)) & (EACH_BYTE << 7)) == 0;
        if (!allBelowTen) return -1;
        long pairs = (bytes * 10 + (bytes >>> 8)) & 0x00FF_00FF_00FF_00FFL;
        long fours = (pairs * 100 + (pairs >>> 16)) & 0x0000_FFFF_0000_FFFFL;
        return (int) (fours * 10_000 + (fours >>> 32));
    }

    private static long readSingly(byte[] text, int at, int count) {
        long value = 0;
        for (int i = at; i < at + count; i++) {
            int digit = text[i] - '0';
            if (digit < 0 || digit > 9) return -1;
            value = value * 10 + digit;
        }
        return value;
    }

    /** The value of two digits, or a negative number if one is none. */
    static int pair(byte[] text, int at) {
        int tens = text[at] - '0';
        int ones = text[at + 1] - '0';
        return (tens | ones | (9 - tens) | (9 - ones)) < 0 ? -1 : 10 * tens + ones;
    }
}
