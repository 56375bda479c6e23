package dev.mywire.capture.conversation;

import dev.mywire.protocol.Capabilities;
import dev.mywire.protocol.PayloadReader;
import dev.mywire.protocol.message.AuthMoreData;
import dev.mywire.protocol.message.AuthNextFactor;
import dev.mywire.protocol.message.AuthSwitch;
import dev.mywire.protocol.message.ColumnCount;
import dev.mywire.protocol.message.ColumnDefinition;
import dev.mywire.protocol.message.Eof;
import dev.mywire.protocol.message.Err;
import dev.mywire.protocol.message.FieldDefinition;
import dev.mywire.protocol.message.LocalInfileRequest;
import dev.mywire.protocol.message.Message;
import dev.mywire.protocol.message.Ok;
import dev.mywire.protocol.message.PrepareOk;
import dev.mywire.protocol.message.Progress;
import dev.mywire.protocol.message.Statistics;
import dev.mywire.protocol.state.ResponsePart;

/** The reader of each part of a response. */
final class ServerMessages {
    private ServerMessages() {}

    /** Rows and binlog events are no messages: they need what came before them. */
    static Message read(ResponsePart part, PayloadReader in, Capabilities agreed) {
        return switch (part) {
            case OK -> Ok.read(in, agreed);
            case ERR -> Err.read(in);
            case END -> Ok.readEnd(in, agreed);
            case DEFINITIONS_END -> Eof.read(in, agreed);
            case PROGRESS -> Progress.read(in);
            case LOCAL_INFILE_REQUEST -> LocalInfileRequest.read(in);
            case COLUMN_COUNT -> ColumnCount.read(in, agreed);
            case COLUMN, PARAMETER -> ColumnDefinition.read(in, agreed);
            case PREPARE_OK -> PrepareOk.read(in, agreed);
            case FIELD -> FieldDefinition.read(in, agreed);
            case STATISTICS -> Statistics.read(in);
            case AUTH_SWITCH -> AuthSwitch.read(in);
            case AUTH_MORE_DATA -> AuthMoreData.read(in);
            case AUTH_NEXT_FACTOR -> AuthNextFactor.read(in);
            case ROW, BINLOG_EVENT -> throw new IllegalArgumentException(part + " is no message");
        };
    }
}
