package dev.mywire.protocol.state;

/** What a server's payload is, and so which reader decodes it. */
public enum ResponsePart {
    /** {@code Ok.read}. */
    OK,
    /** {@code Err.read}. It ends the response wherever it comes. */
    ERR,
    /** {@code Progress.read}. */
    PROGRESS,
    /** {@code LocalInfileRequest.read}. The client now sends the file; the server's OK or ERR follows. */
    LOCAL_INFILE_REQUEST,
    /** {@code ColumnCount.read}. */
    COLUMN_COUNT,
    /** {@code ColumnDefinition.read}. */
    COLUMN,
    /** {@code Eof.read}, after parameters or columns. It is not sent under DEPRECATE_EOF. */
    DEFINITIONS_END,
    /** {@code RowDecoder.read}. */
    ROW,
    /** {@code Ok.readEnd}: the end of rows, fields or events, an opened cursor, or a command's plain EOF answer. */
    END,
    /** {@code PrepareOk.read}. */
    PREPARE_OK,
    /** {@code ColumnDefinition.read}. */
    PARAMETER,
    /** {@code FieldDefinition.read}. */
    FIELD,
    /** {@code Statistics.read}. */
    STATISTICS,
    /** A zero byte, then one binlog event. */
    BINLOG_EVENT,
    /** {@code AuthSwitch.read}. The client answers. */
    AUTH_SWITCH,
    /** {@code AuthMoreData.read}. The client answers unless it reports the fast path's success. */
    AUTH_MORE_DATA,
    /** {@code AuthNextFactor.read}. The client answers. */
    AUTH_NEXT_FACTOR
}
