package dev.mywire.protocol.value;

/** Queries return text rows, and prepared statements binary ones. */
public enum RowFormat {
    TEXT,
    BINARY;

    /** Stands for NULL in a text row. */
    static final int TEXT_NULL = 0xFB;

    /** A binary row's null bitmap leaves its first two bits unused. */
    static final int BITMAP_OFFSET = 2;

    static int bitmapLength(int columns) {
        return (columns + BITMAP_OFFSET + 7) / 8;
    }
}
