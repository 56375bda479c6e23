package dev.mywire.protocol.message;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.Capabilities;
import dev.mywire.protocol.PayloadWriter;

/** Prepares one statement. */
public record ComStmtPrepare(Bytes sql) implements Command {

    @Override
    public CommandCode code() {
        return CommandCode.STMT_PREPARE;
    }

    @Override
    public void write(PayloadWriter out, Capabilities agreed) {
        out.int1(code().value()).bytes(sql);
    }
}
