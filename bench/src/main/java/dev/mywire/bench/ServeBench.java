package dev.mywire.bench;

import static java.util.Objects.requireNonNull;

import dev.mywire.client.MySqlClient;
import dev.mywire.interop.support.Mywire;
import dev.mywire.interop.support.RealServer;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/** The server beside MariaDB. */
final class ServeBench {
    private static final int REPEATS = 4;
    private static final String UNIT = "queries/s";

    private ServeBench() {}

    static void selectOne(Fixtures fixtures) throws Exception {
        Path script = fixtures.folder().resolve("select1.lua");
        try (InputStream source = requireNonNull(ServeBench.class.getResourceAsStream("select1.lua"))) {
            Files.copy(source, script, StandardCopyOption.REPLACE_EXISTING);
        }
        try (var fixed = new Worker(FixedServer.class, 0)) {
            int port = (int) fixed.sample();
            Race race = Race.ofRate("serve: sysbench, SELECT 1", UNIT)
                    .ours("a server of fixed bytes", () -> Sysbench.queriesPerSecond(script.toString(), port));
            run(fixtures, race, script.toString());
        }
    }

    static void pointSelect(Fixtures fixtures) throws Exception {
        run(fixtures, Race.ofRate("serve on H2: sysbench oltp_point_select", UNIT), Sysbench.POINT_SELECT);
    }

    private static void run(Fixtures fixtures, Race race, String test) throws Exception {
        int mariaDb = fixtures.mariaDb().port();
        try (Mywire serve = Fixtures.serve(List.of())) {
            Sysbench.prepare(serve.port());
            for (int i = 0; i < 4; i++)
                Sysbench.queriesPerSecond(test, serve.port()); // The JIT gets little CPU under this load.
            race.ours("mywire", () -> Sysbench.queriesPerSecond(test, serve.port()))
                    .peer("MariaDB", () -> Sysbench.queriesPerSecond(test, mariaDb))
                    .run(2, 7);
        }
    }

    static void streaming(Fixtures fixtures) throws Exception {
        RealServer mariaDb = fixtures.mariaDb();
        try (var server = new Worker(RowServer.class, Fixtures.ROWS);
                MySqlClient ours = MySqlClient.connect(Fixtures.client((int) server.sample()));
                MySqlClient theirs = MySqlClient.connect(Fixtures.client(mariaDb.port()))) {
            Race.ofCost("server library: streaming 1 million rows", "server CPU ns/row")
                    .ours("mywire", () -> cpuPerRow(server.process(), ours))
                    .peer("MariaDB", () -> cpuPerRow(mariaDb.process(), theirs))
                    .run(1, 5);
        }
    }

    private static double cpuPerRow(ProcessHandle server, MySqlClient client) throws Exception {
        return Measure.cpuNanos(server, () -> {
                    for (int i = 0; i < REPEATS; i++) Fixtures.drain(client, "SELECT * FROM wide", Fixtures.ROWS);
                })
                / REPEATS
                / Fixtures.ROWS;
    }
}
