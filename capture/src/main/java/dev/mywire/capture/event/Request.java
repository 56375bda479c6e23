package dev.mywire.capture.event;

import dev.mywire.protocol.message.CommandCode;
import dev.mywire.protocol.sql.SqlSyntax;
import dev.mywire.protocol.value.Value;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a client asked for.
 *
 * @param sql of a query, or of the prepared statement that the command names if the capture has it
 * @param syntax how to lex {@code sql}
 * @param arguments the command's other fields, such as {@code statement_id} or {@code database}
 * @param params the bound values: one list for an execute, one for each row of a bulk execute; none if unknown
 * @param cutOff whether only a part of the command or its values is here
 */
public record Request(
        CommandCode command,
        @Nullable String sql,
        SqlSyntax syntax,
        List<Field> arguments,
        List<List<Value>> params,
        Map<String, Value> attributes,
        boolean cutOff) {}
