package dev.mywire.interop.replication;

import dev.mywire.binlog.Change;
import dev.mywire.binlog.ChangeListener;
import dev.mywire.binlog.Checkpoint;
import dev.mywire.replication.Follower;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/** Writes down what a listener hears. Thread-safe. */
class Heard implements ChangeListener {
    final List<String> rows = new CopyOnWriteArrayList<>();
    final List<String> statements = new CopyOnWriteArrayList<>();
    final List<String> warnings = new CopyOnWriteArrayList<>();
    final List<Checkpoint> checkpoints = new CopyOnWriteArrayList<>();

    static Heard from(Follower follower) throws IOException {
        var heard = new Heard();
        follower.run(heard);
        return heard;
    }

    /** The future ends as the run does. */
    Future<Void> inBackground(Follower follower) {
        var run = new FutureTask<Void>(() -> {
            follower.run(this);
            return null;
        });
        new Thread(run, "follower").start();
        return run;
    }

    Checkpoint last() {
        return checkpoints.get(checkpoints.size() - 1);
    }

    @Override
    public void change(Change change) throws IOException {
        if (change instanceof Change.OfRow row)
            rows.add(row.before() == null ? "" + row.after() : row.before() + ">" + row.after());
        else statements.add(((Change.OfStatement) change).sql());
    }

    @Override
    public void commit(Checkpoint checkpoint) {
        checkpoints.add(checkpoint);
    }

    @Override
    public void warning(String message) {
        warnings.add(message);
    }
}
