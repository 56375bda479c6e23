package dev.mywire.capture.conversation;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.CharacterSet;
import dev.mywire.protocol.ProtocolException;
import dev.mywire.protocol.sql.SqlSyntax;
import dev.mywire.protocol.sql.SqlText;

/** SQL as a string, with no byte lost. */
final class SqlDisplay {
    private SqlDisplay() {}

    /** As written if it is all text; else with binary strings as hex literals, or failing that with {@code \xNN}. */
    static String of(Bytes sql, SqlSyntax syntax) {
        CharacterSet set = syntax.characterSet();
        if (sql.isAscii() || set.isWellFormed(sql)) return set.decode(sql);
        try {
            return SqlText.decode(sql, syntax);
        } catch (ProtocolException malformedOutsideStrings) {
            return sql.toString();
        }
    }
}
