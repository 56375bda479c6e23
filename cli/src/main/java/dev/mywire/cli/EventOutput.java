package dev.mywire.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.mywire.binlog.Event;
import dev.mywire.binlog.event.TransactionPayload;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;

/** Prints a line for each event. Closing it flushes the stream and leaves it open. */
final class EventOutput implements Flushable, Closeable {
    /**
     * A line waits here until it is whole, so that damaged rows leave no half of one. A compressed transaction's may be
     * too long for that.
     */
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();

    private final OutputStream out;
    private final ProgressLine progress = new ProgressLine();

    EventOutput(OutputStream out) {
        this.out = out;
    }

    void print(Event event) throws IOException {
        line.reset();
        try (JsonGenerator json = JsonLines.open(event.body() instanceof TransactionPayload ? out : line)) {
            json.writeStartObject();
            json.writeStringField("binlog", event.position().file());
            EventJson.writeFields(json, event);
            JsonLines.endLine(json);
        }
        line.writeTo(out);
        progress.update(() -> "at " + event.position());
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }

    @Override
    public void close() throws IOException {
        progress.close();
        flush();
    }
}
