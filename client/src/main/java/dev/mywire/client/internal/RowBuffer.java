package dev.mywire.client.internal;

import dev.mywire.protocol.PayloadReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Rows as they were sent, packed into a few large arrays. Not thread-safe. */
public final class RowBuffer {
    private static final int MAX_BLOCK = 256 * 1024;
    private static final int FIELDS = 3;

    private final List<byte[]> blocks = new ArrayList<>();
    private final PayloadReader reader = new PayloadReader();
    private byte[] block = {};
    private int used;
    /** For each row: its block, offset and length. */
    private int[] index = new int[2 * FIELDS];

    private int size;

    public RowBuffer() {}

    /** Copies the rest of the payload, without moving its reader. */
    public void add(PayloadReader row) {
        int length = row.remaining();
        if (blocks.isEmpty() || length > block.length - used) {
            block = new byte[Math.max(length, Math.min(MAX_BLOCK, 4 * block.length))];
            blocks.add(block);
            used = 0;
        }
        System.arraycopy(row.array(), row.position(), block, used, length);
        int at = size * FIELDS;
        if (at == index.length) index = Arrays.copyOf(index, Math.multiplyExact(2, at));
        index[at] = blocks.size() - 1;
        index[at + 1] = used;
        index[at + 2] = length;
        used += length;
        size++;
    }

    public int size() {
        return size;
    }

    /** A row, counted from 0. The reader is reused by the next call; the bytes stay valid. */
    public PayloadReader get(int row) {
        int at = Objects.checkIndex(row, size) * FIELDS;
        return reader.reset(blocks.get(index[at]), index[at + 1], index[at + 2]);
    }
}
