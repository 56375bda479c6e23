package dev.mywire.transport;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.message.CommandCode;
import dev.mywire.protocol.sql.SqlSyntax;

/** Hears of each command that a server or proxy has answered. All connections' threads call it, so keep it quick. */
@FunctionalInterface
public interface CommandObserver {
    /**
     * Called on the connection's thread.
     *
     * @param code CONNECT for a login
     * @param sql the statement that the command ran or prepared, or empty
     * @param error the number of the error that the client got, or 0
     */
    void commandEnded(CommandCode code, Bytes sql, SqlSyntax syntax, int error, long nanos);
}
