package dev.mywire.binlog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mywire.binlog.event.EventBody;
import dev.mywire.binlog.event.EventHeader;
import dev.mywire.binlog.event.EventType;
import dev.mywire.binlog.event.QueryEvent;
import dev.mywire.binlog.gtid.MySqlGtidSet;
import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.PayloadWriter;
import dev.mywire.protocol.value.Value;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Binlogs from other projects' test sets, which are kept outside the project. */
class PublicFilesTest {
    private static final Path FOLDER = Path.of("../../shared/data/binlogs");

    @BeforeEach
    void needsTheFiles() {
        Assumptions.assumeTrue(Files.isDirectory(FOLDER), "Skipped: ../shared/data/binlogs is not there");
    }

    private static BinlogReader open(String name) throws IOException {
        return BinlogReader.open(FOLDER.resolve(name));
    }

    private static List<Event> events(BinlogReader reader) throws IOException {
        try (reader) {
            var events = new ArrayList<Event>();
            for (Event event = reader.next(); event != null; event = reader.next()) events.add(event);
            return events;
        }
    }

    private static <T> List<T> bodies(String name, Class<T> type) throws IOException {
        return events(open(name)).stream()
                .map(Event::body)
                .filter(type::isInstance)
                .map(type::cast)
                .toList();
    }

    @Test
    void everyFileHasTheEventsThatItsIndexCounts() throws IOException {
        List<String> index = Files.readAllLines(FOLDER.resolve("index.tsv"));
        assertThat(index).hasSizeGreaterThan(20);
        for (String line : index.subList(1, index.size())) {
            String[] cells = line.split("\t", -1);
            var counts = new TreeMap<Integer, Integer>();
            for (Event event : events(open(cells[0])))
                counts.merge(event.header().typeCode(), 1, Integer::sum);
            String found = counts.entrySet().stream()
                    .map(e -> e.getKey() + ":" + e.getValue())
                    .collect(Collectors.joining(","));
            assertThat(found).as(cells[0]).isEqualTo(cells[7]);
            assertThat(Recorder.of(open(cells[0])).checkpoints).as(cells[0]).isNotEmpty();
            for (QueryEvent query : bodies(cells[0], QueryEvent.class))
                assertThat(query.status().toMap()).as(cells[0]).doesNotContainKey("unknown");
        }
    }

    @Test
    void opaqueJsonPrintsAsSelectDoes() throws IOException {
        assertThat(Recorder.of(open("mysql-9.0.1-json-opaque.binlog")).after(0))
                .containsExactly(
                        "{\"a\": \"base64:type15:VQ==\"}",
                        "{\"b\": \"2012-03-18\"}",
                        "{\"c\": \"2012-03-18 11:30:45.000000\"}",
                        "{\"c\": \"87:31:46.654321\"}",
                        "{\"d\": 123.456}",
                        "{\"e\": 9.00}",
                        "{\"e\": [0, 1, true, false]}",
                        "{\"e\": null}");
    }

    @Test
    void vectorsAreTheirFloats() throws IOException {
        var floats = new PayloadWriter();
        for (float value : new float[] {1.1f, 2.2f, 3.3f}) floats.int4(Float.floatToIntBits(value));
        assertThat(Recorder.of(open("mysql-9.0.1-vector.binlog"))
                        .rows()
                        .get(0)
                        .after()
                        .get(1))
                .isEqualTo(new Value.Binary(floats.toBytes()));
    }

    @Test
    void signsSurvive() throws IOException {
        assertThat(Recorder.of(open("mysql-8.0.40-negative-time.binlog")).after(0))
                .containsExactly("-507:48:27");
        assertThat(Recorder.of(open("mysql-8.0.40-minimal-row-metadata.binlog")).after(4))
                .containsExactly("3230202323");
    }

    @Test
    void gtidsMayHaveTags() throws IOException {
        String server = "55778904-0299-11f1-b1b8-4ef0c4956feb";
        MySqlGtidSet before = bodies("mysql-9.6.0-tagged-gtid.binlog", EventBody.PreviousGtids.class)
                .get(0)
                .gtids();
        assertThat(before).hasToString(server + ":1-13:mytag:1-2");
        Bytes event = events(open("mysql-9.6.0-tagged-gtid.binlog")).get(1).bytes();
        assertThat(before.toBytes()).isEqualTo(event.slice(EventHeader.LENGTH, event.length() - 4));

        Recorder read = Recorder.of(open("mysql-9.6.0-tagged-gtid.binlog"));
        assertThat(read.changes.get(0).origin().gtid()).hasToString(server + ":mytag:3");
        assertThat(read.checkpoints.get(read.checkpoints.size() - 1).delivered().gtids())
                .hasToString(server + ":1-13:mytag:1-3");
        assertThat(bodies("mysql-8.0.40-previous-gtids-untagged.binlog", EventBody.PreviousGtids.class)
                        .get(0)
                        .gtids())
                .hasToString("b9b88c66-0755-11f1-9899-4a9da94c4d71:1-2");
    }

    @Test
    void compressedTransactionsAreReadLikeOthersAndEndWhereTheirWrapperDoes() throws IOException {
        Event payload = events(open("mysql-8.0.32-zstd-payload.binlog")).get(3);
        assertThat(events(BinlogReader.inside(payload)))
                .map(Event::type)
                .containsExactly(EventType.QUERY, EventType.TABLE_MAP, EventType.WRITE_ROWS, EventType.XID);
        assertThat(Recorder.of(open("mysql-8.0.32-zstd-payload.binlog")).checkpoints)
                .map(checkpoint -> checkpoint.delivered().position())
                .contains(payload.end());

        Change.OfRow update = Recorder.of(open("mysql-8.0.28-zstd-payload-update.binlog"))
                .rows()
                .get(0);
        assertThat(update.table()).hasToString("demo.movies");
        assertThat(update.table().columns()).hasSize(11);
        assertThat(update.before().toString()).contains("'Western'");
        assertThat(update.after().toString()).contains("'Western|Action'");
    }

    @Test
    void oldTemporalsAndDecimalsOfSakilaAreRead() throws IOException {
        List<Change.OfRow> payments = Recorder.of(open("mysql-5.5.27-sakila.binlog.gz")).rows().stream()
                .filter(row -> row.table().name().equals("payment"))
                .toList();
        assertThat(payments).hasSize(16_049);
        assertThat(payments.get(0).after().toString()).contains("@5=2.99, @6='2005-05-25 11:30:37', @7='2006-02-15");
    }

    @Test
    void aStatementCarriesTheValuesThatItUsed() throws IOException {
        List<Change> changes = Recorder.of(open("mysql-5.7.30-user-var.binlog")).changes;
        assertThat(((Change.OfStatement) changes.get(changes.size() - 1)).context())
                .hasSize(4)
                .startsWith("SET INSERT_ID=1")
                .anyMatch(set -> set.startsWith("SET @`val_s`='"));
    }

    /** Without checksums some damage is just other data, but none may escape as another exception. */
    @Test
    void damageAnywhereIsCaughtByTheChecksumOrRaisesOnlyBinlogException() throws IOException {
        for (String name : List.of("mysql-9.0.1-json-opaque.binlog", "mysql-5.7.20-checksum-none.binlog")) {
            byte[] file = Files.readAllBytes(FOLDER.resolve(name));
            int descriptionEnd = (int) events(open(name)).get(0).end().offset();
            for (int at = descriptionEnd; at < Math.min(file.length, 3000); at++) {
                byte[] damaged = file.clone();
                damaged[at] ^= (byte) (1 << at % 8);
                try {
                    Recorder.of(BinlogReader.open(new ByteArrayInputStream(damaged), name));
                    assertThat(name).as("damage at %d went unnoticed", at).contains("checksum-none");
                } catch (BinlogException e) {
                    if (!name.contains("checksum-none"))
                        assertThat(e.position().offset()).isLessThanOrEqualTo(at);
                }
            }
        }
    }
}
