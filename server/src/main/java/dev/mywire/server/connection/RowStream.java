package dev.mywire.server.connection;

import dev.mywire.protocol.message.ColumnDefinition;
import dev.mywire.protocol.value.RowEncoder;
import dev.mywire.protocol.value.RowFormat;
import dev.mywire.server.RowSource;
import dev.mywire.transport.PacketChannel;
import java.util.List;

/** A handler's rows on their way into packets. */
final class RowStream implements AutoCloseable {
    private final List<ColumnDefinition> definitions;
    private final RowEncoder encoder;
    private final RowSource source;
    private long allowed;

    RowStream(List<ColumnDefinition> definitions, RowSource source, RowFormat format, long rowLimit) {
        this.definitions = definitions;
        this.encoder = new RowEncoder(definitions, format);
        this.source = source;
        this.allowed = rowLimit;
    }

    List<ColumnDefinition> definitions() {
        return definitions;
    }

    /** Buffers the next row, or returns false at the end. */
    boolean writeNext(PacketChannel channel) throws Exception {
        if (allowed-- <= 0 || !source.next(encoder.begin(channel.begin()))) return false;
        encoder.end();
        channel.end();
        return true;
    }

    @Override
    public void close() {
        try {
            source.close();
        } catch (Exception e) {
            Failures.log("Closing a result failed", e);
        }
    }
}
