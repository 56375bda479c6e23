package dev.mywire.interop.fuzz;

import java.util.Locale;

/** Jazzer's entry point. See interop/fuzz. */
public final class Fuzzer {
    private static Target target;

    private Fuzzer() {}

    public static void fuzzerInitialize(String[] arguments) {
        target = Target.valueOf(arguments[0].toUpperCase(Locale.ROOT));
        java.util.logging.LogManager.getLogManager().reset();
    }

    public static void fuzzerTestOneInput(byte[] input) throws Exception {
        target.run(input);
    }
}
