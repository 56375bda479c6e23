package dev.mywire.bench;

import dev.mywire.client.ClientOptions;
import dev.mywire.client.MySqlClient;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;

/** Open connections that can be kept busy with {@code SELECT 1}, by at most 256 threads that take theirs in turn. */
final class Load implements Worker.Task, AutoCloseable {
    private static final int MAX_THREADS = 256;
    private static final Duration TIME = Duration.ofSeconds(2);

    private final List<MySqlClient> clients = new ArrayList<>();

    Load(ClientOptions options, int connections) throws IOException {
        for (int i = 0; i < connections; i++) clients.add(MySqlClient.connect(options));
    }

    /** From a port and a number of connections. */
    Load(List<String> arguments) throws IOException {
        this(Fixtures.client(Integer.parseInt(arguments.get(0))), Integer.parseInt(arguments.get(1)));
    }

    /** Queries per second. */
    @Override
    public Double call() throws Exception {
        int threads = Math.min(MAX_THREADS, clients.size());
        var done = new LongAdder();
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            long end = System.nanoTime() + TIME.toNanos();
            List<Callable<Long>> shares = IntStream.range(0, threads)
                    .<Callable<Long>>mapToObj(first -> () -> run(first, threads, end))
                    .toList();
            double seconds = Measure.seconds(() -> {
                for (Future<Long> share : pool.invokeAll(shares)) done.add(share.get());
            });
            return done.doubleValue() / seconds;
        } finally {
            pool.shutdown();
        }
    }

    private long run(int first, int step, long end) throws IOException {
        long count = 0;
        for (int i = first; System.nanoTime() < end; i = i + step < clients.size() ? i + step : first) {
            Fixtures.drain(clients.get(i), "SELECT 1", 1);
            count++;
        }
        return count;
    }

    @Override
    public void close() {
        clients.forEach(MySqlClient::close);
    }
}
