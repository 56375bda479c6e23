package dev.mywire.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Clocks and gauges. Those of other processes need Linux. */
final class Measure {
    @FunctionalInterface
    interface Work {
        void run() throws Exception;
    }

    private Measure() {}

    static double seconds(Work work) throws Exception {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e9;
    }

    /**
     * All the CPU time that the process spends meanwhile: in every thread, the collector's and the kernel's included.
     */
    static double cpuNanos(ProcessHandle process, Work work) throws Exception {
        Duration before = process.info().totalCpuDuration().orElseThrow();
        work.run();
        return (double)
                process.info().totalCpuDuration().orElseThrow().minus(before).toNanos();
    }

    static double residentKibibytes(ProcessHandle process) throws IOException {
        return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
                .filter(line -> line.startsWith("VmRSS:"))
                .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")))
                .sum();
    }

    /** The time of a whole command, whose output is thrown away. */
    static double command(List<String> command) throws Exception {
        Path errors = Files.createTempFile("mywire-bench", ".log");
        try {
            return seconds(() -> {
                int status = new ProcessBuilder(command)
                        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                        .redirectError(errors.toFile())
                        .start()
                        .waitFor();
                if (status != 0) throw new IOException(command + " failed: " + Files.readString(errors));
            });
        } finally {
            Files.delete(errors);
        }
    }

    /** Fails unless the work was really done. */
    static void expect(long actual, long expected) {
        if (actual != expected) throw new IllegalStateException("Expected " + expected + " but got " + actual);
    }
}
