package dev.mywire.transport;

import java.io.IOException;

/** Blocking bytes in both directions. */
interface ByteStream {
    /** Reads at least one byte, or returns -1 at the end. */
    int read(byte[] array, int offset, int length) throws IOException;

    void write(byte[] array, int offset, int length) throws IOException;
}
