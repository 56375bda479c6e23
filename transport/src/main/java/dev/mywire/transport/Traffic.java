package dev.mywire.transport;

import java.util.concurrent.atomic.LongAdder;

/** Live counts of a listener's clients. Bytes are counted inside TLS and while still compressed. Thread-safe. */
public final class Traffic {
    final LongAdder open = new LongAdder();
    final LongAdder accepted = new LongAdder();
    final LongAdder refused = new LongAdder();
    final LongAdder received = new LongAdder();
    final LongAdder sent = new LongAdder();

    Traffic() {}

    public long openConnections() {
        return open.sum();
    }

    public long acceptedConnections() {
        return accepted.sum();
    }

    /** Those turned away at the limit of connections. */
    public long refusedConnections() {
        return refused.sum();
    }

    public long bytesReceived() {
        return received.sum();
    }

    public long bytesSent() {
        return sent.sum();
    }
}
