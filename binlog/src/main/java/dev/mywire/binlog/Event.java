package dev.mywire.binlog;

import dev.mywire.binlog.event.EventBody;
import dev.mywire.binlog.event.EventHeader;
import dev.mywire.binlog.event.EventType;
import dev.mywire.binlog.event.FormatDescription;
import dev.mywire.protocol.Bytes;

/**
 * One event, with its checksum verified. Immutable, so it may be kept and passed between threads.
 *
 * @param position where it starts. The events inside a compressed transaction share the position of the whole.
 * @param size how much of the file it takes: 0 if it was made up for a dump, or is inside a compressed transaction
 * @param bytes the whole event as it was read
 * @param format the layout that it was read by
 */
public record Event(
        BinlogPosition position, long size, EventHeader header, EventBody body, Bytes bytes, FormatDescription format) {
    public EventType type() {
        return header.type();
    }

    /** Where the next event starts. */
    public BinlogPosition end() {
        return position.at(position.offset() + size);
    }

    @Override
    public String toString() {
        return type() + " at " + position;
    }
}
