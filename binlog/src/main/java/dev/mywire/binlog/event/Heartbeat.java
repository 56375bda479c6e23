package dev.mywire.binlog.event;

import dev.mywire.protocol.PayloadReader;

/** An idle source's word of where its log ends. The first version has only the position's low 32 bits. */
public record Heartbeat(String file, long position) implements EventBody {
    private static final int END = 0;
    private static final int FILE = 1;
    private static final int POSITION = 2;

    public static Heartbeat readV2(PayloadReader in) {
        String file = "";
        long position = 0;
        while (in.hasRemaining() && !in.skipIf(END)) {
            long field = in.lenencInt();
            PayloadReader value = in.slice(in.lenencLength());
            if (field == FILE) file = value.rest().toUtf8();
            else if (field == POSITION) position = value.lenencInt();
        }
        return new Heartbeat(file, position);
    }
}
