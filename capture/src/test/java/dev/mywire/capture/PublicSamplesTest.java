package dev.mywire.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.mywire.binlog.event.QueryEvent;
import dev.mywire.capture.event.Connected;
import dev.mywire.capture.event.LoginAttempt;
import dev.mywire.capture.event.Notice;
import dev.mywire.capture.event.Outcome;
import dev.mywire.capture.event.StreamedEvent;
import dev.mywire.protocol.value.DateValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Other projects' captures and published dumps, where a folder {@code shared} beside the checkout has them. */
class PublicSamplesTest {
    private static final Path CAPTURES = Path.of("../../shared/data/captures");
    private static final Path DESCRIPTIONS = Path.of("../../shared/spec");

    /** The index has tshark's counts. It takes three auth packets for commands, and misses a compressed query. */
    private static final Map<String, Integer> CORRECTED = Map.of(
            "mercury-mysql.pcap", 23,
            "zeek-caching_sha2_password.pcap", 10,
            "zeek-mysql8-navicat-login-failed.pcap", 0,
            "deepflow-partial-packet-compressed.pcap", 2);

    @BeforeEach
    void needsTheSamples() {
        Assumptions.assumeTrue(
                Files.isDirectory(CAPTURES) && Files.isDirectory(DESCRIPTIONS), "The public samples are not here");
    }

    private static Decoded capture(String name) throws IOException {
        return Decoded.of(
                Files.readAllBytes(CAPTURES.resolve(name)),
                DecodeOptions.defaults().withPackets(true));
    }

    @Test
    void eachCaptureHasItsCommandCountAndNothingUndecoded() throws IOException {
        List<String> index = Files.readAllLines(CAPTURES.resolve("index.tsv"));
        assertThat(index).hasSizeGreaterThan(30);
        for (String row : index.subList(1, index.size())) {
            String[] cells = row.split("\t", -1);
            Decoded decoded = capture(cells[0]);
            assertThat(decoded.requests())
                    .as(cells[0])
                    .hasSize(CORRECTED.getOrDefault(cells[0], Integer.parseInt(cells[6])));
            assertThat(decoded.notices(Notice.Kind.UNDECODED)).as(cells[0]).isEmpty();
            assertThat(decoded.all(Connected.class))
                    .as(cells[0])
                    .isNotEmpty()
                    .allMatch(link -> link.server().endsWith(":" + cells[7]));
        }
    }

    @Test
    void loginsOfEveryAgeHaveTheirOutcome() throws IOException {
        assertThat(capture("mercury-mysql.pcap").all(LoginAttempt.class))
                .extracting(login -> login.serverVersion().substring(0, 3), LoginAttempt::outcome)
                .containsExactlyInAnyOrder(
                        tuple("3.2", Outcome.OK), tuple("4.1", Outcome.OK), tuple("5.0", Outcome.OK));
        assertThat(capture("zeek-caching_sha2_password.pcap").all(LoginAttempt.class))
                .extracting(LoginAttempt::outcome)
                .containsExactlyInAnyOrder(Outcome.ERROR, Outcome.OK, Outcome.OK);
        assertThat(capture("zeek-mysql-9.0.0-query-attributes.pcap")
                        .requests()
                        .get(1)
                        .attributes())
                .containsEntry("date1", new DateValue(1987, 10, 18));
    }

    private static Decoded description(String prefix) throws IOException {
        try (Stream<Path> files = Files.list(DESCRIPTIONS)) {
            return Decoded.of(Files.readAllBytes(
                    files.filter(file -> file.getFileName().toString().startsWith(prefix))
                            .findFirst()
                            .orElseThrow()));
        }
    }

    @Test
    void readsTheDumpsAmidThePublishedDescriptions() throws IOException {
        assertThat(description("000").all(LoginAttempt.class).get(0).serverVersion())
                .isEqualTo("4.1.9-log");
        assertThat(description("001").lines()).contains("QUIT -> SENT", "? -> ERROR 1096");
        assertThat(description("002").lines())
                .startsWith(
                        "login root -> OK",
                        "QUERY select @@version_comment limit 1 -> OK [MySQL Community Server (GPL)]")
                .contains("? -> OK [foobar]", "STMT_PREPARE SELECT CONCAT(?, ?) AS col1 -> OK", "? -> OK [1] [1]");
        assertThat(description("003").all(StreamedEvent.class))
                .extracting(streamed -> ((QueryEvent) streamed.event().body()).text())
                .containsExactly("drop table t1");
        assertThat(description("004").lines())
                .containsExactly("login root -> OK", "? -> ERROR 1062", "? -> OK [Andre, 25]");
    }
}
