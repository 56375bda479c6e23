package dev.mywire.proxy;

import dev.mywire.proxy.backend.Backends;
import dev.mywire.transport.Listener;
import dev.mywire.transport.PacketChannel;
import dev.mywire.transport.Traffic;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A running proxy. It keeps the JVM alive until it is closed. Thread-safe.
 *
 * <pre>{@code
 * MySqlProxy.builder().port(3308).backend("db1", 3306).start();
 * }</pre>
 */
public final class MySqlProxy implements AutoCloseable {
    /** How long interceptors get to hear of the commands that were cut. */
    private static final Duration GRACE = Duration.ofSeconds(2);

    private final Listener listener;
    private final Backends backends;
    private final Settings settings;
    private final @Nullable KillRouter kills;
    private final Set<ClientConnection> connections = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean stopping = new AtomicBoolean();
    private final CountDownLatch stopped = new CountDownLatch(1);

    MySqlProxy(Listener listener, Backends backends, Settings settings) {
        this.listener = listener;
        this.backends = backends;
        this.settings = settings;
        this.kills = backends.areSeveral() ? new KillRouter(settings.killAccount()) : null;
    }

    public static ProxyBuilder builder() {
        return new ProxyBuilder();
    }

    void serve(PacketChannel client) {
        var connection = new ClientConnection(client, settings, kills, connections);
        connections.add(connection);
        try {
            if (!stopping.get()) connection.run(backends);
        } finally {
            connections.remove(connection);
        }
    }

    /** The address as bound. */
    public InetSocketAddress address() {
        return (InetSocketAddress) listener.addresses().get(0);
    }

    public int port() {
        return address().getPort();
    }

    /** Counts the clients' side. */
    public Traffic traffic() {
        return listener.traffic();
    }

    /** Whether it takes connections, and a backend answered the last check or connection. */
    public boolean isHealthy() {
        return !stopping.get() && backends.isAnyUp();
    }

    /** Waits until it has been closed. */
    public void awaitShutdown() throws InterruptedException {
        stopped.await();
    }

    /** Stops accepting, lets commands and transactions finish within {@link ProxyBuilder#drainTimeout}, and cuts the rest. */
    @Override
    public void close() {
        try {
            if (stopping.compareAndSet(false, true)) drain();
            awaitShutdown();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void drain() throws InterruptedException {
        try {
            listener.stopAccepting();
            backends.close();
            connections.forEach(ClientConnection::drain);
            if (listener.awaitIdle(settings.drainTimeout())) return;
            connections.forEach(ClientConnection::abort);
            listener.awaitIdle(GRACE);
        } finally {
            listener.close();
            stopped.countDown();
        }
    }
}
