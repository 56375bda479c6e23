package dev.mywire.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.regex.Pattern;

/** Standard error: one line for each thing said, with control characters escaped. */
final class Console {
    /** A message may quote a URL that was given where a file or a host belongs. */
    private static final Pattern URL_PASSWORD = Pattern.compile("(:/{1,2}[^\\s:/@]*:)\\S*@");

    private static volatile boolean stackTraces;

    private Console() {}

    static void showStackTraces(boolean on) {
        stackTraces = on;
    }

    static void say(String text) {
        System.err.println(escapeControls(URL_PASSWORD.matcher(text).replaceAll("$1<hidden>@")));
    }

    private static void showStackTrace(Throwable failure) {
        if (!stackTraces) return;
        var trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        trace.toString().lines().forEach(line -> say(line.replace("\t", "    ")));
    }

    static void fail(Throwable failure) {
        say("mywire: " + describe(failure));
        showStackTrace(failure);
    }

    private static String describe(Throwable failure) {
        String message = failure.getMessage();
        return message == null || message.isBlank() ? failure.toString() : message;
    }

    /** Makes text safe for a terminal and keeps it on one line. */
    static String escapeControls(String text) {
        var safe = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '\n') safe.append("\\n");
            else if (Character.isISOControl(c))
                safe.append("\\x").append(HexFormat.of().toHexDigits((byte) c));
            else if (CellText.isControl(c))
                safe.append("\\u").append(HexFormat.of().toHexDigits(c));
            else safe.append(c);
        }
        return safe.toString();
    }

    /** Sends the libraries' log here. */
    static void takeOverLogging() {
        Logger root = Logger.getLogger("");
        for (Handler standard : root.getHandlers()) root.removeHandler(standard);
        root.addHandler(new Handler() {
            @Override
            public void publish(LogRecord entry) {
                Throwable failure = entry.getThrown();
                String cause = failure == null ? "" : ": " + failure;
                say(entry.getInstant().truncatedTo(ChronoUnit.SECONDS) + " "
                        + new SimpleFormatter().formatMessage(entry) + cause);
                if (failure != null) showStackTrace(failure);
            }

            @Override
            public void flush() {}

            @Override
            public void close() {}
        });
    }
}
