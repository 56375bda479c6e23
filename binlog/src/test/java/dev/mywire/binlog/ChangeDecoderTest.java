package dev.mywire.binlog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mywire.binlog.event.EventBody;
import dev.mywire.binlog.event.EventHeader;
import dev.mywire.binlog.event.EventType;
import dev.mywire.protocol.Bytes;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChangeDecoderTest {
    private final Recorder recorder = new Recorder();
    private final ChangeDecoder decoder = new ChangeDecoder(recorder);
    private final Log log = Log.ofFormat4("5.5.27", 8).query("BEGIN").insert(1).commit();

    private void read(BinlogReader reader) throws IOException {
        try (reader) {
            for (Event event = reader.next(); event != null; event = reader.next()) decoder.accept(event);
        }
    }

    @Test
    void anUnknownEventIsPassedOnRawIfIgnorableAndElseStopsTheReading() throws IOException {
        int ignorableAt = log.size();
        int unknownAt = log.add(99, EventHeader.IGNORABLE, Log.hex("abcd")).size();
        log.add(99, 0, Log.hex("abcd")).query("DROP TABLE t");
        assertThatThrownBy(() -> read(log.open()))
                .hasMessage("log.000001, offset " + unknownAt + ": Unknown event type 99");
        assertThat(recorder.heard).containsExactly("null>{@1=1}");
        try (BinlogReader reader = log.open()) {
            reader.next();
            reader.skipTo(ignorableAt);
            assertThat(reader.next().body()).isEqualTo(new EventBody.Raw(Bytes.fromHex("abcd")));
        }
    }

    @Test
    void aFileThatIsCutAnywhereInAnEventSaysWhere() throws IOException {
        int whole = log.size();
        log.query("DROP TABLE t");
        for (int length = whole + 1; length < log.size(); length++) {
            BinlogReader reader = log.open(length);
            assertThatThrownBy(() -> read(reader))
                    .hasMessageStartingWith("log.000001, offset " + whole + ": The event is cut off");
        }
    }

    @Test
    void anIncidentStopsTheStreamAndSaysHowToGoOn() {
        log.add(EventType.INCIDENT, Log.hex("0100 04").ascii("lost"));
        assertThatThrownBy(() -> read(log.open()))
                .hasMessageContaining("(lost)")
                .hasMessageEndingWith("log.000001:" + log.size());
    }

    @Test
    void rowsWithNoTableMapAreAnError() {
        log.add(EventType.WRITE_ROWS_V1, Log.hex("020000000000 0100 01 01 00 01000000"));
        assertThatThrownBy(() -> read(log.open())).hasMessageContaining("No TABLE_MAP");
    }

    @Test
    void aTransactionThatComesAgainAfterABreakIsNotDeliveredTwice() throws IOException {
        int committed = log.size();
        int broken = log.query("BEGIN").insertMany(2).size();
        log.insert(3).commit();
        read(log.open(broken));
        assertThat(recorder.changes).hasSize(1 + Log.MANY);
        assertThat(decoder.checkpoint().delivered().position().offset()).isEqualTo(committed);

        decoder.rewind(new Checkpoint(decoder.checkpoint().delivered(), Bookmark.EARLIEST));
        read(log.open());
        assertThat(recorder.heard).hasSize(2 + Log.MANY).endsWith("null>{@1=2}", "null>{@1=3}");
        assertThat(decoder.checkpoint().delivered().position().offset()).isEqualTo(log.size());
    }

    @Test
    void aSmallTransactionThatBreaksOffOrRollsBackYieldsNoRow() throws IOException {
        log.query("BEGIN").insert(2).query("BEGIN").insert(3).query("ROLLBACK");
        read(log.query("BEGIN").insert(4).open());
        assertThat(recorder.heard).containsExactly("null>{@1=1}", "ROLLBACK");
        decoder.deliverUnfinished();
        assertThat(recorder.after(0)).containsExactly("1", "4");
    }

    @ParameterizedTest
    @ValueSource(strings = {"BEGIN", "ROLLBACK"})
    void aLargeTransactionThatBreaksOffOrRollsBackIsAbandoned(String next) throws IOException {
        read(log.query("BEGIN")
                .insertMany(2)
                .query(next)
                .query("BEGIN")
                .insert(3)
                .commit()
                .open());
        assertThat(recorder.heard.indexOf("abandon")).isEqualTo(1 + Log.MANY);
        assertThat(recorder.heard).containsOnlyOnce("abandon").endsWith("null>{@1=3}");
    }

    @Test
    void aRollbackUndoesTheRowsSinceItsOwnSavepoint() throws IOException {
        log.query("BEGIN")
                .query("SAVEPOINT `a`")
                .insert(2)
                .query("SAVEPOINT `b`")
                .insert(3)
                .query("ROLLBACK TO `b`")
                .insert(4);
        log.query("SAVEPOINT `c`")
                .insert(5)
                .query("SAVEPOINT `d`")
                .insert(6)
                .query("ROLLBACK TO `d`")
                .query("ROLLBACK TO `c`");
        read(log.insert(7).commit().open());
        assertThat(recorder.after(0)).containsExactly("1", "2", "4", "7");
    }

    @Test
    void theRowsOfAnExcludedTableAreNotDecoded() throws IOException {
        log.query("BEGIN")
                .table()
                .add(EventType.WRITE_ROWS_V1, Log.hex("010000000000 0100 01 01 00 ff"))
                .commit();
        assertThatThrownBy(() -> read(log.open())).isInstanceOf(BinlogException.class);

        var heard = new Recorder();
        TableFilter filter = TableFilter.of(List.of("d*"), List.of("*.t"));
        try (var filtered = new ChangeDecoder(Checkpoint.at(Bookmark.EARLIEST), filter, (table, at) -> table, heard);
                BinlogReader reader = log.query("DROP TABLE t")
                        .query("DROP TABLE other.u")
                        .query("DROP TABLE t, u")
                        .open()) {
            for (Event event = reader.next(); event != null; event = reader.next()) filtered.accept(event);
        }
        assertThat(heard.heard).containsExactly("DROP TABLE t, u");
    }
}
