package dev.mywire.binlog.gtid;

import java.util.UUID;

/** The name of one transaction. {@code toString} gives it as its server prints it. */
public sealed interface Gtid {
    /** MySQL's form. The tag is empty unless the transaction was given one. */
    record MySql(UUID server, String tag, long number) implements Gtid {
        @Override
        public String toString() {
            return server + (tag.isEmpty() ? ":" : ":" + tag + ":") + number;
        }
    }

    /** MariaDB's form. The sequence number is unsigned. */
    record MariaDb(long domain, long serverId, long sequence) implements Gtid {
        @Override
        public String toString() {
            return domain + "-" + serverId + "-" + Long.toUnsignedString(sequence);
        }
    }
}
