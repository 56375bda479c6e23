package dev.mywire.bench;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;

/** Runs the benchmarks named on the command line, or all. */
public final class Bench {
    @FunctionalInterface
    private interface Benchmark {
        void run(Fixtures fixtures) throws Exception;
    }

    private Bench() {}

    public static void main(String[] names) throws Exception {
        var all = new LinkedHashMap<String, Benchmark>();
        all.put("select1", ServeBench::selectOne);
        all.put("point-select", ServeBench::pointSelect);
        all.put("stream", ServeBench::streaming);
        all.put("jdbc-read", JdbcBench::reading);
        all.put("jdbc-point", JdbcBench::pointSelect);
        all.put("jdbc-batch", JdbcBench::batch);
        all.put("binlog-library", BinlogBench::library);
        all.put("binlog-command", BinlogBench::command);
        all.put("proxy-point", ProxyBench::pointSelect);
        all.put("proxy-stream", ProxyBench::largeResult);
        all.put("decode", DecodeBench::run);
        all.put("channels", ConnectionsBench::channels);
        all.put("connections", ConnectionsBench::counts);
        all.put("allocation", AllocationBench::run);
        all.put("start", StartBench::run);
        all.put("scaling", ScalingBench::run);
        if (!all.keySet().containsAll(List.of(names))) {
            System.err.println("The benchmarks are: " + String.join(" ", all.keySet()));
            System.exit(2);
        }
        System.out.printf(
                "Java %s, %d cores; median (least to most)%n",
                Runtime.version(), Runtime.getRuntime().availableProcessors());
        try (var fixtures = new Fixtures()) {
            for (String name : names.length == 0 ? all.keySet() : List.of(names))
                requireNonNull(all.get(name)).run(fixtures);
        }
        System.exit(0);
    }
}
