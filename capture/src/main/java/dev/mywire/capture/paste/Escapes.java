package dev.mywire.capture.paste;

import dev.mywire.protocol.PayloadWriter;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Strings with C's escapes, as strace prints them. */
final class Escapes {
    private static final Pattern ESCAPE = Pattern.compile("\\\\(?:[0-7]|x\\p{XDigit}{2})|^\\\\[fnrtv]$");
    private static final Pattern REMARK = Pattern.compile(" +(?:-(?: |$)|\\[|\\(\\d+ ?byte)");

    private Escapes() {}

    /**
     * A line that is such a string alone, in quotes or not, and perhaps a remark. Returns null for any other.
     *
     * @param continues whether the line before was one, so that an indented line needs no escape to count
     */
    static @Nullable HexLine parseBare(String line, boolean continues) {
        String text = line.strip();
        var bytes = new PayloadWriter();
        if (text.startsWith("\"")) {
            if (!ESCAPE.matcher(text).find()) return null;
            readQuoted(text, 0, bytes);
        } else {
            Matcher remark = REMARK.matcher(text);
            if (remark.find()) text = text.substring(0, remark.start());
            boolean startsEscaped = ESCAPE.matcher(text.split(" ", 2)[0]).find() || text.matches("^ ?\\\\0.*");
            if (!startsEscaped && !(continues && line.startsWith("  "))) return null;
            for (int at = 0; at < text.length(); ) at = readByte(text, at, bytes);
        }
        return new HexLine(-1, bytes.toBytes(), true);
    }

    /** Returns the index after the closing quote. */
    static int readQuoted(String text, int openingQuote, PayloadWriter bytes) {
        int at = openingQuote + 1;
        while (at < text.length() && text.charAt(at) != '"') at = readByte(text, at, bytes);
        return Math.min(at + 1, text.length());
    }

    private static int readByte(String text, int at, PayloadWriter bytes) {
        if (text.charAt(at) != '\\' || at + 1 == text.length()) {
            bytes.int1(text.charAt(at));
            return at + 1;
        }
        char letter = text.charAt(at + 1);
        int radix = letter == 'x' ? 16 : 8;
        int first = letter == 'x' ? at + 2 : at + 1;
        int end = first;
        while (end < Math.min(at + 4, text.length()) && Character.digit(text.charAt(end), radix) >= 0) end++;
        if (end > first) {
            bytes.int1(Integer.parseInt(text, first, end, radix));
            return end;
        }
        int control = "abtnvfr".indexOf(letter);
        bytes.int1(control < 0 ? letter : 7 + control);
        return at + 2;
    }
}
