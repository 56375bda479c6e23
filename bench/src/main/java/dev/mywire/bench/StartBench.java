package dev.mywire.bench;

import dev.mywire.client.MySqlClient;
import dev.mywire.interop.support.Mywire;
import java.util.List;

/** From launch to the first answer. */
final class StartBench {
    private StartBench() {}

    static void run(Fixtures unused) throws Exception {
        Race.ofCost("From launch to the first answer", "ms")
                .ours("mywire.jar serve", () -> 1000 * launchJar())
                .ours("library, in a JVM that is running", () -> {
                    try (var worker = new Worker(InProcess.class)) {
                        return worker.sample();
                    }
                })
                .run(1, 7);
    }

    private static double launchJar() throws Exception {
        long start = System.nanoTime();
        try (Mywire serve = Fixtures.serve(List.of());
                MySqlClient client = MySqlClient.connect(Fixtures.client(serve.port()))) {
            Fixtures.drain(client, "SELECT 1", 1);
            return (System.nanoTime() - start) / 1e9;
        }
    }

    /** Includes loading the classes of both server and client. */
    record InProcess(List<String> arguments) implements Worker.Task {
        @Override
        public Double call() throws Exception {
            long start = System.nanoTime();
            try (var server = new RowServer(List.of("1"));
                    MySqlClient client = MySqlClient.connect(Fixtures.client(server.port()))) {
                Fixtures.drain(client, "SELECT * FROM wide", 1);
                return (System.nanoTime() - start) / 1e6;
            }
        }
    }
}
