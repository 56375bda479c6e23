package dev.mywire.protocol.frame;

import dev.mywire.protocol.PayloadWriter;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

final class ZlibCodec implements Codec {
    private @Nullable Deflater deflater;
    private @Nullable Inflater inflater;

    @Override
    public boolean deflate(byte[] source, int offset, int length, PayloadWriter out) {
        if (deflater == null) deflater = new Deflater(Deflater.BEST_SPEED);
        deflater.reset();
        deflater.setInput(source, offset, length);
        deflater.finish();
        int at = out.extend(length);
        int size = deflater.deflate(out.array(), at, length);
        out.truncate(at + size);
        return deflater.finished() && size < length;
    }

    @Override
    public void inflate(byte[] source, int offset, int length, int inflatedLength, ByteQueue out) {
        if (inflater == null) inflater = new Inflater();
        inflater.reset();
        inflater.setInput(source, offset, length);
        // One byte more than stated is let through, so that a longer stream is noticed.
        int left = inflatedLength + 1;
        try {
            while (!inflater.finished() && left > 0) {
                int room = out.makeRoom(2L * out.size() + left);
                int size = inflater.inflate(out.array(), out.end(), Math.min(room, left));
                if (size == 0) break;
                out.commit(size);
                left -= size;
            }
        } catch (DataFormatException e) {
            throw Codec.corrupt(String.valueOf(e.getMessage()));
        }
        if (!inflater.finished() || left != 1) throw Codec.wrongLength(inflatedLength);
    }

    @Override
    public void close() {
        if (deflater != null) deflater.end();
        if (inflater != null) inflater.end();
    }
}
