package dev.mywire.capture.event;

import dev.mywire.protocol.value.Value;
import java.util.List;

/**
 * One result of a command: rows, or an OK.
 *
 * @param hasRows whether it is a result set, even an empty one
 * @param columns empty if no rows are kept or the capture lacks the definitions; a row is then its bytes as one value
 * @param firstRows as many as the options ask for, up to 16 MiB for a command
 * @param info the server's remark, such as {@code Rows matched: 1}
 */
public record Result(
        boolean hasRows,
        List<String> columns,
        List<List<Value>> firstRows,
        long rows,
        long affectedRows,
        long lastInsertId,
        int warnings,
        String info) {}
