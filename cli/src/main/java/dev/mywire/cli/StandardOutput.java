package dev.mywire.cli;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Where results go. Unlike {@code System.out}, it reports a closed pipe or a full disk. */
final class StandardOutput {
    private StandardOutput() {}

    /** Buffered: flush it before waiting, and at the end. */
    static OutputStream open() {
        return new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), 64 * 1024);
    }

    static boolean isTerminal() {
        return isTerminal(1);
    }

    static boolean errorIsTerminal() {
        return isTerminal(2);
    }

    /** The JDK can only say whether input and output both are, so Linux is asked first. */
    @SuppressWarnings("SystemConsoleNull") // Console.isTerminal needs Java 22.
    private static boolean isTerminal(int descriptor) {
        try {
            String target = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
                    .toString();
            return target.startsWith("/dev/pts/") || target.startsWith("/dev/tty");
        } catch (IOException | UnsupportedOperationException e) {
            return System.console() != null;
        }
    }
}
