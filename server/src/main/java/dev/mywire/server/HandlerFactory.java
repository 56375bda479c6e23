package dev.mywire.server;

/** Makes a session's handler, on that session's thread. Throwing {@link SqlError} refuses the login. */
@FunctionalInterface
public interface HandlerFactory {
    QueryHandler open(Session session) throws Exception;
}
