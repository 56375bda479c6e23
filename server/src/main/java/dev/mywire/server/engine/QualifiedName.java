package dev.mywire.server.engine;

import dev.mywire.server.Session;
import dev.mywire.server.SqlError;
import java.util.Optional;

/** The name of a table, with its database if one was written. */
public record QualifiedName(Optional<String> database, String name) {
    public String database(Session session) {
        return database.or(session::database).orElseThrow(SqlError::noDatabase);
    }
}
