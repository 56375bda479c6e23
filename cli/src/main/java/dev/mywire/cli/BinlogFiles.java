package dev.mywire.cli;

import dev.mywire.binlog.BinlogException;
import dev.mywire.binlog.BinlogPosition;
import dev.mywire.binlog.BinlogReader;
import dev.mywire.binlog.Bookmark;
import dev.mywire.binlog.ChangeDecoder;
import dev.mywire.binlog.Checkpoint;
import dev.mywire.binlog.Event;
import dev.mywire.binlog.EventConsumer;
import dev.mywire.binlog.TableDescriber;
import dev.mywire.binlog.TableFilter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** The files that {@code mywire binlog} was given, read as one log. A dash is standard input. */
record BinlogFiles(List<String> names) {
    /** The files are read from their start, and what the checkpoint covers is passed over. */
    void printChanges(Checkpoint from, TableFilter filter, ChangeOutput output) throws IOException {
        Bookmark delivered = (from.delivered().position() != null ? from.withoutGtids() : from).delivered();
        if (delivered.position() != null
                && !fileNames().contains(delivered.position().file()))
            throw new IOException("The position " + delivered + " is in none of the files");
        var unnamed = new AtomicBoolean();
        TableDescriber onlyTheLog = (table, position) -> {
            if (!unnamed.getAndSet(true)) {
                output.warning("The log does not fully describe the columns of " + table + " and perhaps others."
                        + " Unknown columns go by position; binlog_row_metadata=FULL on the source avoids this");
            }
            return table;
        };
        output.commit(from);
        try (var changes =
                new ChangeDecoder(new Checkpoint(delivered, Bookmark.EARLIEST), filter, onlyTheLog, output)) {
            try {
                forEach(changes::accept);
            } catch (BinlogException e) {
                changes.deliverUnfinished();
                throw e;
            }
            changes.deliverUnfinished();
            if (changes.isInTransaction()) output.warning("The log ends inside a transaction");
            for (String id : changes.undecided())
                output.warning(
                        "The XA transaction " + id + " is prepared and not decided, so its changes are left out");
        }
    }

    /** Whether positions in the files can be compared, as those of one server's log can. */
    boolean areInOrder() {
        List<String> given = fileNames();
        return given.equals(given.stream()
                .distinct()
                .sorted(Comparator.comparing(BinlogPosition::startOf))
                .toList());
    }

    private List<String> fileNames() {
        return names.stream()
                .map(name -> String.valueOf(Path.of(name).getFileName()))
                .toList();
    }

    void forEach(EventConsumer consumer) throws IOException {
        BinlogReader previous = null;
        for (String name : names) {
            try (BinlogReader reader = open(name, previous)) {
                for (Event event = reader.next(); event != null; event = reader.next()) consumer.accept(event);
                previous = reader;
            }
        }
    }

    private static BinlogReader open(String name, @Nullable BinlogReader previous) throws IOException {
        if (name.equals("-")) return BinlogReader.open(System.in, name);
        return previous == null ? BinlogReader.open(Path.of(name)) : previous.openNext(Path.of(name));
    }
}
