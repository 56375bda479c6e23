package dev.mywire.server.session;

import dev.mywire.server.Done;
import dev.mywire.server.Result;
import java.util.ArrayList;
import java.util.List;

/** What the last statement left behind: warnings, its error, and its counts. */
public final class Diagnostics {
    public record Condition(boolean isError, int code, String message) {
        private static final int MAX_MESSAGE = 512;

        public Condition {
            message = message.substring(0, Math.min(message.length(), MAX_MESSAGE));
        }
    }

    private static final int MAX_KEPT = 1024;

    private final List<Condition> conditions = new ArrayList<>();
    private int count;
    private long rowCount;
    private long lastInsertId;

    public void clear() {
        conditions.clear();
        count = 0;
    }

    public void add(Condition condition) {
        if (count++ < MAX_KEPT) conditions.add(condition);
    }

    public List<Condition> conditions() {
        return List.copyOf(conditions);
    }

    /** All conditions, kept or not. */
    public int count() {
        return count;
    }

    public void record(Result result) {
        rowCount = result instanceof Done done ? done.affectedRows() : -1;
        if (result instanceof Done done && done.lastInsertId() != 0) lastInsertId = done.lastInsertId();
    }

    public long rowCount() {
        return rowCount;
    }

    public long lastInsertId() {
        return lastInsertId;
    }
}
