package dev.mywire.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.mywire.transport.Listener;
import dev.mywire.transport.Traffic;
import dev.mywire.transport.internal.Addresses;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;

/** Answers {@code /metrics} and {@code /health} over HTTP. */
final class MetricsEndpoint implements AutoCloseable {
    private static final String PROMETHEUS_TEXT = "text/plain; version=0.0.4; charset=utf-8";
    private static final String PLAIN_TEXT = "text/plain; charset=utf-8";

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final List<Runnable> refreshes = new CopyOnWriteArrayList<>();
    private final ExecutorService threads = Executors.newFixedThreadPool(4, Listener.defaultThreads());
    private final HttpServer http;

    MetricsEndpoint(InetSocketAddress address) throws IOException {
        // Without these, a peer that stalls would keep a thread for ever.
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "10");
        System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "30");
        try {
            http = HttpServer.create(address, 0);
        } catch (IOException e) {
            throw new IOException("Cannot serve metrics on " + Addresses.format(address) + ": " + e.getMessage(), e);
        }
    }

    MeterRegistry registry() {
        return registry;
    }

    void beforeEachScrape(Runnable refresh) {
        refreshes.add(refresh);
    }

    /** Starts answering, and says where. {@code /health} gives 200 while {@code healthy} holds, and otherwise 503. */
    void start(BooleanSupplier healthy) {
        new JvmMemoryMetrics().bindTo(registry);
        new UptimeMetrics().bindTo(registry);
        http.createContext("/", exchange -> answer(exchange, healthy));
        http.setExecutor(threads);
        http.start();
        Console.say("Metrics are at http://" + Addresses.format(http.getAddress()) + "/metrics");
    }

    /** For a listener, whose connections and bytes are then counted too. */
    void start(Traffic traffic, BooleanSupplier healthy) {
        TrafficMetrics.register(registry, traffic);
        start(healthy);
    }

    private void answer(HttpExchange exchange, BooleanSupplier healthy) throws IOException {
        try (exchange) {
            switch (exchange.getRequestURI().getPath()) {
                case "/metrics" -> {
                    refreshes.forEach(Runnable::run);
                    send(exchange, 200, PROMETHEUS_TEXT, registry.scrape());
                }
                case "/health" -> {
                    if (healthy.getAsBoolean()) send(exchange, 200, PLAIN_TEXT, "up\n");
                    else send(exchange, 503, PLAIN_TEXT, "down\n");
                }
                default -> send(exchange, 404, PLAIN_TEXT, "Try /metrics or /health\n");
            }
        }
    }

    private static void send(HttpExchange exchange, int status, String type, String text) throws IOException {
        boolean hasBody = !exchange.getRequestMethod().equals("HEAD");
        byte[] body = text.getBytes(UTF_8);
        exchange.getResponseHeaders().set("Content-Type", type);
        exchange.sendResponseHeaders(status, hasBody ? body.length : -1);
        if (hasBody) exchange.getResponseBody().write(body);
    }

    @Override
    public void close() {
        http.stop(0);
        threads.shutdownNow();
        registry.close();
    }
}
