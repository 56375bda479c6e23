package dev.mywire.protocol.frame;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import dev.mywire.protocol.PayloadWriter;
import org.jspecify.annotations.Nullable;

final class ZstdCodec implements Codec {
    private final int level;
    private @Nullable ZstdCompressCtx compressor;
    private @Nullable ZstdDecompressCtx decompressor;

    ZstdCodec(int level) {
        this.level = level;
    }

    @Override
    public boolean deflate(byte[] source, int offset, int length, PayloadWriter out) {
        if (compressor == null) compressor = new ZstdCompressCtx().setLevel(level);
        int bound = (int) Zstd.compressBound(length);
        int at = out.extend(bound);
        int size = compressor.compressByteArray(out.array(), at, bound, source, offset, length);
        out.truncate(at + size);
        return size < length;
    }

    @Override
    public void inflate(byte[] source, int offset, int length, int inflatedLength, ByteQueue out) {
        if (decompressor == null) decompressor = new ZstdDecompressCtx();
        // The room grows only when the data has proved that it needs more.
        for (int room = Math.min(inflatedLength, 64 * 1024 + 4 * length); ; room = Math.min(inflatedLength, 4 * room)) {
            out.reserve(room);
            try {
                int size = decompressor.decompressByteArray(out.array(), out.end(), room, source, offset, length);
                if (size != inflatedLength) throw Codec.wrongLength(inflatedLength);
                out.commit(size);
                return;
            } catch (ZstdException e) {
                if (Math.abs(e.getErrorCode()) != Zstd.errDstSizeTooSmall())
                    throw Codec.corrupt(String.valueOf(e.getMessage()));
                if (room == inflatedLength) throw Codec.wrongLength(inflatedLength);
            }
        }
    }

    @Override
    public void close() {
        if (compressor != null) compressor.close();
        if (decompressor != null) decompressor.close();
    }
}
