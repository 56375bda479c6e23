package dev.mywire.binlog;

import dev.mywire.binlog.event.RowsEvent;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The events of a transaction that may yet be undone. Beyond a megabyte they wait in a temporary file. */
final class HeldEvents implements Closeable {
    private static final int MAX_BYTES_IN_MEMORY = 1 << 20;

    private record Range(long from, long to) {}

    private final List<Event> inMemory = new ArrayList<>();
    private final Map<String, Long> savepoints = new HashMap<>();
    private final Deque<Range> undone = new ArrayDeque<>();
    private long count;
    private long bytes;
    private @Nullable EventSpool spool;

    void add(Event event) throws IOException {
        count++;
        bytes += event.bytes().length();
        inMemory.add(event);
        if (bytes <= MAX_BYTES_IN_MEMORY) return;
        if (spool == null) spool = new EventSpool();
        for (Event waiting : inMemory) spool.write(waiting);
        inMemory.clear();
    }

    boolean hasRoomFor(Event event) {
        return bytes + event.bytes().length() <= MAX_BYTES_IN_MEMORY;
    }

    void savepoint(String name) {
        savepoints.put(name, count);
    }

    /** A savepoint that was set before the transaction wrote anything is not in the log. */
    void rollBackTo(String name) {
        undoFrom(savepoints.getOrDefault(name, 0L));
    }

    void rollBack() {
        undoFrom(0);
    }

    private void undoFrom(long from) {
        while (!undone.isEmpty() && undone.getLast().from >= from) undone.removeLast();
        undone.addLast(new Range(from, count));
    }

    /** Passes on all events but the rows that were undone. Statements stay, since their ROLLBACK is among them. */
    void release(EventConsumer consumer) throws IOException {
        for (long i = 0; i < count; i++) {
            Event event = spool == null ? inMemory.get((int) i) : spool.read();
            while (!undone.isEmpty() && undone.getFirst().to <= i) undone.removeFirst();
            boolean isUndone = !undone.isEmpty() && undone.getFirst().from <= i;
            if (!(isUndone && event.body() instanceof RowsEvent)) consumer.accept(event);
        }
    }

    @Override
    public void close() throws IOException {
        if (spool != null) spool.close();
    }
}
