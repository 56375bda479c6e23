package dev.mywire.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;

/** One comparison. The runners take turns, so that a change in the machine's speed hits all alike. */
final class Race {
    private record Runner(String name, boolean ours, Callable<Double> sample, List<Double> samples) {}

    private final String title;
    private final String unit;
    private final boolean moreIsBetter;
    private final List<Runner> runners = new ArrayList<>();

    private Race(String title, String unit, boolean moreIsBetter) {
        this.title = title;
        this.unit = unit;
        this.moreIsBetter = moreIsBetter;
    }

    static Race ofRate(String title, String unit) {
        return new Race(title, unit, true);
    }

    static Race ofCost(String title, String unit) {
        return new Race(title, unit, false);
    }

    Race ours(String name, Callable<Double> sample) {
        runners.add(new Runner(name, true, sample, new ArrayList<>()));
        return this;
    }

    Race peer(String name, Callable<Double> sample) {
        runners.add(new Runner(name, false, sample, new ArrayList<>()));
        return this;
    }

    /** Prints each runner's figures, and ours as a multiple of the best peer's median. */
    void run(int warmUps, int rounds) throws Exception {
        for (int round = -warmUps; round < rounds; round++) {
            for (Runner runner : runners) {
                double sample = runner.sample().call();
                if (round >= 0) runner.samples().add(sample);
            }
        }
        DoubleStream peers =
                runners.stream().filter(runner -> !runner.ours()).mapToDouble(runner -> median(runner.samples()));
        OptionalDouble best = moreIsBetter ? peers.max() : peers.min();
        System.out.printf("%n%s, %s%n", title, unit);
        for (Runner runner : runners) {
            double median = median(runner.samples());
            String ratio = runner.ours() && best.isPresent()
                    ? String.format(Locale.ROOT, "  %.2fx the peer's", median / best.getAsDouble())
                    : "";
            System.out.printf(
                    "  %-34s %12s  (%s to %s)%s%n",
                    runner.name(),
                    figure(median),
                    figure(Collections.min(runner.samples())),
                    figure(Collections.max(runner.samples())),
                    ratio);
        }
    }

    static double median(List<Double> samples) {
        List<Double> sorted = samples.stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }

    private static String figure(double value) {
        return String.format(Locale.ROOT, value >= 100 ? "%,.0f" : "%.2f", value);
    }
}
