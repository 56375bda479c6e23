package dev.mywire.cli;

import dev.mywire.binlog.Change;
import dev.mywire.binlog.ChangeListener;
import dev.mywire.binlog.Checkpoint;
import dev.mywire.replication.CheckpointFile;
import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Prints changes and saves checkpoints. A checkpoint is saved after the output that it covers, and notes that output's
 * length, so whatever a killed process wrote beyond it is cut off and written again.
 */
final class ChangeOutput implements ChangeListener, Closeable {
    private static final long SAVE_INTERVAL_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

    private final @Nullable OutputFile file;
    private final @Nullable CheckpointFile checkpoints;
    private final RawJson json;
    private final ChangeJson lines;
    private final ProgressLine progress = new ProgressLine();
    private final AtomicLong changes = new AtomicLong();
    private volatile long latestTimestamp;
    private @Nullable Checkpoint unsaved;
    private long committedLength;
    private long savedLength;
    private long lastSave = System.nanoTime() - SAVE_INTERVAL_NANOS;

    /** Without a file it prints to standard output. */
    ChangeOutput(@Nullable OutputFile file, @Nullable CheckpointFile checkpoints) throws IOException {
        this.file = file;
        this.checkpoints = checkpoints;
        this.json = new RawJson(file != null ? file : StandardOutput.open());
        this.lines = new ChangeJson(json);
        this.committedLength = file == null ? 0 : file.length();
        this.savedLength = committedLength;
    }

    /** Thread-safe. */
    long changes() {
        return changes.get();
    }

    /** Of the latest change, in seconds since 1970. Thread-safe. */
    long latestTimestamp() {
        return latestTimestamp;
    }

    @Override
    public void change(Change change) throws IOException {
        try {
            lines.write(change);
        } catch (IOException e) {
            throw lost(e);
        }
        changes.lazySet(changes.get() + 1); // One thread writes.

        if (latestTimestamp != change.origin().timestamp())
            latestTimestamp = change.origin().timestamp();
        progress.update(() -> changes + " changes, at " + change.origin().position());
    }

    @Override
    public void commit(Checkpoint checkpoint) throws IOException {
        if (file != null) committedLength = file.length() + json.buffered();
        unsaved = checkpoint;
        saveIfDue();
    }

    @Override
    public void abandon() throws IOException {
        flush();
        if (file != null) file.cutTo(committedLength);
        warning("A transaction was rolled back or breaks off: its lines "
                + (file != null ? "were taken out of the output" : "are void, and may come again"));
    }

    @Override
    public void warning(String message) {
        Console.say("mywire: warning: " + message);
    }

    @Override
    public void idle() throws IOException {
        flush();
        saveIfDue();
    }

    private void flush() throws IOException {
        try {
            json.flush();
        } catch (IOException e) {
            throw lost(e);
        }
    }

    /** A failed write may have dropped buffered lines, so the checkpoint that covers them must never be saved. */
    private IOException lost(IOException failure) {
        unsaved = null;
        return failure;
    }

    private void saveIfDue() throws IOException {
        if (checkpoints != null && System.nanoTime() - lastSave >= SAVE_INTERVAL_NANOS) save();
    }

    private void save() throws IOException {
        if (checkpoints == null || unsaved == null) return;
        flush();
        checkpoints.save(unsaved, file == null ? Map.of() : file.sync(committedLength));
        unsaved = null;
        savedLength = committedLength;
        lastSave = System.nanoTime();
    }

    /** Under a checkpoint, the file is left with whole transactions only. */
    @Override
    public void close() throws IOException {
        progress.close();
        flush();
        save();
        if (file != null && checkpoints != null) file.cutTo(savedLength);
    }
}
