package dev.mywire.transport;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/** The one thread that enforces every socket's time-outs. It runs only while a socket is open. */
final class Watchdog {
    private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
    private static final Set<SocketStream> WATCHED = ConcurrentHashMap.newKeySet();
    private static final AtomicBoolean RUNNING = new AtomicBoolean();

    private Watchdog() {}

    static void watch(SocketStream stream) {
        WATCHED.add(stream);
        if (RUNNING.compareAndSet(false, true)) {
            var thread = new Thread(Watchdog::run, "mywire-watchdog");
            thread.setDaemon(true);
            thread.start();
        }
    }

    static void forget(SocketStream stream) {
        WATCHED.remove(stream);
    }

    private static void run() {
        do {
            try {
                while (!WATCHED.isEmpty()) tick();
            } finally {
                RUNNING.set(false);
            }
        } while (!WATCHED.isEmpty() && RUNNING.compareAndSet(false, true));
    }

    private static void tick() {
        LockSupport.parkNanos(TICK_NANOS);
        long now = Deadline.now();
        for (SocketStream stream : WATCHED) stream.enforceDeadlines(now);
    }
}
