package dev.mywire.protocol.internal;

import java.lang.reflect.RecordComponent;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Messages and events are shown by their records' components, so that none is described twice. */
public final class RecordParts {
    private RecordParts() {}

    /** The components of a public record in order, by their names in snake case. */
    public static Map<String, @Nullable Object> of(Record whole) {
        var parts = new LinkedHashMap<String, @Nullable Object>();
        try {
            for (RecordComponent component : whole.getClass().getRecordComponents())
                parts.put(
                        snakeCase(component.getName()), component.getAccessor().invoke(whole));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(whole.getClass() + " is not a public record", e);
        }
        return parts;
    }

    private static String snakeCase(String camelCase) {
        var name = new StringBuilder();
        camelCase
                .chars()
                .forEach(c -> name.append(Character.isUpperCase(c) ? "_" : "").append((char) Character.toLowerCase(c)));
        return name.toString();
    }
}
