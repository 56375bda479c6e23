package dev.mywire.replication.source;

import dev.mywire.client.ClientOptions;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs work on a connection to a source, and again on a new one, with back-off, whenever that breaks. */
public final class Link {
    public static final Duration DEFAULT_HEARTBEAT = Duration.ofSeconds(2);

    private static final Duration FIRST_PAUSE = Duration.ofMillis(100);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(10);

    /** Returning ends the run. */
    public interface Work {
        void run(Source source) throws IOException;
    }

    public interface Warnings {
        void warn(String message) throws IOException;
    }

    private final ClientOptions options;

    private final CountDownLatch stopped = new CountDownLatch(1);
    private volatile @Nullable Source current;
    private volatile boolean up;
    private boolean everUp;
    private @Nullable Duration patience;

    public Link(ClientOptions options) {
        this.options = options;
    }

    /** By default it never gives up. */
    public void giveUpAfter(Duration downTime) {
        patience = downTime;
    }

    /** The work calls this as events arrive. */
    public void markUp() {
        if (!up) up = true;
        everUp = true;
    }

    /** Thread-safe. */
    public boolean isUp() {
        return up;
    }

    /** A source that has never answered is a failure at once, unless {@code expected} says that it exists. */
    public void run(Work work, boolean expected, Warnings warnings) throws IOException {
        Duration pause = FIRST_PAUSE;
        long downSince = System.nanoTime();
        while (!isStopped()) {
            try (Source source = Source.connect(options)) {
                current = source;
                if (!isStopped()) work.run(source);
                return;
            } catch (LinkFailure failure) {
                if (isStopped()) return;
                if (up) {
                    pause = FIRST_PAUSE;
                    downSince = System.nanoTime();
                }
                if (!(everUp || expected) || (patience != null && System.nanoTime() - downSince >= patience.toNanos()))
                    throw failure;
                warnings.warn(
                        "Lost the source, and trying again in " + pause.toMillis() + " ms: " + failure.getMessage());
            } finally {
                up = false;
            }
            await(pause);
            pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
        }
    }

    private void await(Duration pause) throws InterruptedIOException {
        try {
            boolean unused = stopped.await(pause.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("Interrupted while waiting for the source");
        }
    }

    private boolean isStopped() {
        return stopped.getCount() == 0;
    }

    /** Makes {@link #run} return. Thread-safe. */
    public void stop() {
        stopped.countDown();
        Source source = current;
        if (source != null) source.abort();
    }

    /** An id that no server is likely to have. */
    public static long randomServerId() {
        return ThreadLocalRandom.current().nextLong(1L << 30, 1L << 31);
    }
}
