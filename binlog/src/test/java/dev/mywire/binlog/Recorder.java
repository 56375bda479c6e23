package dev.mywire.binlog;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Writes down what a listener hears, one short line for each call. */
final class Recorder implements ChangeListener {
    final List<String> heard = new ArrayList<>();
    final List<Change> changes = new ArrayList<>();
    final List<Checkpoint> checkpoints = new ArrayList<>();

    static Recorder of(BinlogReader reader) throws IOException {
        var recorder = new Recorder();
        try (reader;
                var decoder = new ChangeDecoder(recorder)) {
            for (Event event = reader.next(); event != null; event = reader.next()) decoder.accept(event);
        }
        return recorder;
    }

    List<Change.OfRow> rows() {
        return changes.stream()
                .filter(Change.OfRow.class::isInstance)
                .map(Change.OfRow.class::cast)
                .toList();
    }

    /** The text of one column in each after-image. */
    List<String> after(int column) {
        return rows().stream().map(row -> row.after().get(column).text()).toList();
    }

    @Override
    public void change(Change change) {
        changes.add(change);
        heard.add(
                change instanceof Change.OfRow row
                        ? row.before() + ">" + row.after()
                        : ((Change.OfStatement) change).sql());
    }

    @Override
    public void commit(Checkpoint checkpoint) {
        checkpoints.add(checkpoint);
    }

    @Override
    public void abandon() {
        heard.add("abandon");
    }

    @Override
    public void warning(String message) {
        heard.add("warning: " + message);
    }
}
