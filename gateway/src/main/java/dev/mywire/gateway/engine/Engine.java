package dev.mywire.gateway.engine;

import dev.mywire.server.HandlerFactory;
import dev.mywire.server.ServerBuilder;
import java.sql.SQLException;

/** A database that makes a handler for each session. */
public interface Engine extends HandlerFactory, AutoCloseable {
    /** Tells the server what is true of this engine. */
    void configure(ServerBuilder builder) throws SQLException;

    String description();

    /** False once it has failed for good. */
    default boolean isRunning() {
        return true;
    }

    @Override
    void close() throws SQLException;
}
