package dev.mywire.cli;

import dev.mywire.capture.event.CaptureEvent;
import dev.mywire.capture.event.Notice;
import java.io.Flushable;
import java.io.IOException;

/** One form of {@code decode}'s output. */
interface DecodePrinter extends Flushable {
    void print(CaptureEvent event) throws IOException;

    /** Prints whatever waited for the end of the capture, and flushes. */
    default void finish() throws IOException {
        flush();
    }

    /** The library says what it found; what to do about it is the command's to say. */
    static String explain(Notice notice) {
        return notice.text()
                + (notice.kind() == Notice.Kind.ENCRYPTED
                        ? "; to see its commands, send it through 'mywire proxy --log'"
                        : "");
    }
}
