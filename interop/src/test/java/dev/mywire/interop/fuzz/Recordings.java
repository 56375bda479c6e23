package dev.mywire.interop.fuzz;

import static dev.mywire.interop.fuzz.Target.tolerate;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mywire.binlog.BinlogException;
import dev.mywire.binlog.BinlogReader;
import dev.mywire.binlog.ChangeDecoder;
import dev.mywire.binlog.Event;
import dev.mywire.binlog.codec.BinaryJson;
import dev.mywire.binlog.codec.JsonNode;
import dev.mywire.binlog.codec.JsonPath;
import dev.mywire.binlog.event.EventHeader;
import dev.mywire.capture.Captures;
import dev.mywire.capture.DecodeOptions;
import dev.mywire.capture.event.CaptureEvent;
import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.PayloadReader;
import dev.mywire.protocol.PayloadWriter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;

/** Binlogs and captures. */
final class Recordings {
    private static final DecodeOptions ALL =
            DecodeOptions.defaults().withPackets(true).withLimits(1 << 20, 32 << 20);

    private Recordings() {}

    /**
     * A whole file, or else events that are each a type, two bytes of length and a body. Those get headers, and no
     * checksum.
     */
    static void binlog(byte[] input) throws IOException {
        byte[] file = input.length > 0 && input[0] == (byte) BinlogReader.MAGIC.get(0) ? input : withHeaders(input);
        try (BinlogReader reader = BinlogReader.open(new ByteArrayInputStream(file), "binlog");
                var changes = new ChangeDecoder(
                        change -> assertThat(change.toString()).isNotEmpty())) {
            for (Event event = reader.next(); event != null; event = reader.next()) {
                assertThat(event.body().toString()).isNotEmpty();
                changes.accept(event);
            }
            changes.deliverUnfinished();
        } catch (BinlogException expected) {
            assertThat(expected.getMessage()).startsWith("binlog, offset");
        }
    }

    private static byte[] withHeaders(byte[] input) {
        var file = new PayloadWriter().bytes(BinlogReader.MAGIC);
        for (var in = new PayloadReader(Bytes.wrap(input)); in.remaining() >= 3; ) {
            int type = in.int1();
            Bytes body = in.bytes(Math.min(in.int2(), in.remaining()));
            new EventHeader(1, type, 1, EventHeader.LENGTH + body.length(), 0, 0).write(file);
            file.bytes(body);
        }
        return file.toBytes().toArray();
    }

    /** The path of a diff up to a NUL, and then a document. */
    static void json(byte[] input) {
        tolerate(() -> {
            var in = new PayloadReader(Bytes.wrap(input));
            String path = in.nulTerminated().toUtf8();
            JsonNode document = BinaryJson.read(in);
            assertThat(document.text()).isNotEmpty();
            new JsonPath(path, document).replace(new JsonNode.Literal("1"));
            new JsonPath(path, document).remove();
        });
    }

    static void capture(byte[] input) {
        var events = new ArrayList<CaptureEvent>();
        try {
            Captures.decode(new ByteArrayInputStream(input), ALL, events::add);
            assertThat(events).isNotEmpty();
        } catch (IOException expected) {
            assertThat(expected.getMessage()).isNotBlank();
        }
    }
}
