package dev.mywire.binlog.codec;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.ProtocolException;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The path of a JSON diff, such as {@code $.a."b c"[2]}, and the three edits that can be made there. */
public final class JsonPath {
    static final String ESCAPED = "\"\\\b\f\n\r\t";
    static final String ESCAPES = "\"\\bfnrt";

    private static final Pattern INDEX = Pattern.compile("\\[(?:(\\d{1,9})|last(?:-(\\d{1,9}))?)]");

    private final String text;
    private int next = 1;

    /** The container that the last step read so far goes into, with that step: a key, or else an index. */
    private JsonNode parent;

    private @Nullable Bytes key;
    private int index;

    /** Follows all steps but the last. */
    public JsonPath(String text, JsonNode document) {
        this.text = text;
        this.parent = document;
        if (!text.startsWith("$")) throw misfit();
        readStep();
        for (int depth = 1; next < text.length(); depth++) {
            if (depth > BinaryJson.MAX_DEPTH) throw misfit();
            parent = target();
            readStep();
        }
    }

    public void replace(JsonNode value) {
        remove();
        insert(value);
    }

    public void insert(JsonNode value) {
        if (key != null) members().put(key, value);
        else elements().add(Math.max(0, Math.min(index, elements().size())), value);
    }

    public void remove() {
        target();
        if (key != null) members().remove(key);
        else elements().remove(index);
    }

    private JsonNode target() {
        JsonNode found = null;
        if (key != null) found = members().get(key);
        else if (index >= 0 && index < elements().size()) found = elements().get(index);
        if (found == null) throw misfit();
        return found;
    }

    private Map<Bytes, JsonNode> members() {
        if (parent instanceof JsonNode.Members object) return object.members();
        throw misfit();
    }

    private List<JsonNode> elements() {
        if (parent instanceof JsonNode.Elements array) return array.elements();
        throw misfit();
    }

    private void readStep() {
        if (text.startsWith(".", next)) {
            key = Bytes.utf8(text.startsWith("\"", ++next) ? quotedKey() : plainKey());
            return;
        }
        Matcher step = INDEX.matcher(text).region(next, text.length());
        if (!step.lookingAt()) throw misfit();
        next = step.end();
        key = null;
        if (step.group(1) != null) index = Integer.parseInt(step.group(1));
        else index = elements().size() - 1 - (step.group(2) == null ? 0 : Integer.parseInt(step.group(2)));
    }

    private String plainKey() {
        int start = next;
        while (next < text.length() && text.charAt(next) != '.' && text.charAt(next) != '[') next++;
        return text.substring(start, next);
    }

    private String quotedKey() {
        var name = new StringBuilder();
        next++;
        for (char c = take(); c != '"'; c = take()) name.append(c == '\\' ? unescape(take()) : c);
        return name.toString();
    }

    private char unescape(char letter) {
        if (letter != 'u') return ESCAPES.indexOf(letter) < 0 ? letter : ESCAPED.charAt(ESCAPES.indexOf(letter));
        int code = 0;
        for (int i = 0; i < 4; i++) code = code << 4 | Character.digit(take(), 16);
        if (code < 0) throw misfit();
        return (char) code;
    }

    private char take() {
        if (next >= text.length()) throw misfit();
        return text.charAt(next++);
    }

    private ProtocolException misfit() {
        return new ProtocolException("The path %.200s of a JSON diff does not fit the document".formatted(text));
    }
}
