package dev.mywire.bench;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.Capabilities;
import dev.mywire.protocol.Capability;
import dev.mywire.protocol.ColumnFlags;
import dev.mywire.protocol.ColumnType;
import dev.mywire.protocol.PayloadWriter;
import dev.mywire.protocol.ServerStatus;
import dev.mywire.protocol.StatusFlag;
import dev.mywire.protocol.message.ClientHeader;
import dev.mywire.protocol.message.ColumnCount;
import dev.mywire.protocol.message.ColumnDefinition;
import dev.mywire.protocol.message.ComQuery;
import dev.mywire.protocol.message.Eof;
import dev.mywire.protocol.message.Greeting;
import dev.mywire.protocol.message.Login;
import dev.mywire.protocol.message.Message;
import dev.mywire.protocol.message.Ok;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Writes a pcap of point selects with one row each, over 16 connections that log in first. */
final class CaptureFile {
    private static final int CONNECTIONS = 16;
    private static final int MYSQL_PORT = 3306;
    private static final int RAW_IP = 101;
    private static final int HEADERS = 40;
    private static final int SYN = 0x02;
    private static final int ACK = 0x10;
    private static final ServerStatus STATUS = ServerStatus.of(StatusFlag.AUTOCOMMIT);
    private static final Capabilities AGREED = Capabilities.of(
            Capability.LONG_PASSWORD, Capability.PROTOCOL_41, Capability.SECURE_CONNECTION, Capability.TRANSACTIONS);

    private final OutputStream out;

    /** For each connection, the client's next TCP sequence number and the server's. */
    private final int[][] sequences = new int[CONNECTIONS][2];

    private long micros;

    private CaptureFile(OutputStream out) {
        this.out = out;
    }

    static void write(Path file, int queries) throws IOException {
        try (var out = new BufferedOutputStream(Files.newOutputStream(file))) {
            out.write(new PayloadWriter()
                    .int4(0xA1B2C3D4L)
                    .int2(2)
                    .int2(4)
                    .zeros(8)
                    .int4(0xFFFF)
                    .int4(RAW_IP)
                    .toBytes()
                    .toArray());
            var capture = new CaptureFile(out);
            for (int connection = 0; connection < CONNECTIONS; connection++) capture.logIn(connection);
            for (int query = 0; query < queries; query++) capture.query(query % CONNECTIONS, query);
        }
    }

    private void logIn(int connection) throws IOException {
        segment(connection, true, SYN, new PayloadWriter());
        segment(connection, false, SYN | ACK, new PayloadWriter());
        send(
                connection,
                false,
                0,
                new Greeting("5.7.44", connection + 1, Bytes.utf8("s".repeat(20)), AGREED, 45, STATUS, ""));
        send(
                connection,
                true,
                1,
                new Login(
                        new ClientHeader(AGREED, 1 << 24, 45),
                        Bytes.utf8("app"),
                        Bytes.EMPTY,
                        Bytes.EMPTY,
                        "",
                        List.of(),
                        0));
        send(connection, false, 2, Ok.of(STATUS, 0));
    }

    private void query(int connection, int id) throws IOException {
        send(connection, true, 0, new ComQuery(Bytes.utf8("SELECT c FROM sbtest1 WHERE id = " + id)));
        Bytes table = Bytes.utf8("sbtest1");
        Bytes name = Bytes.utf8("c");
        var column = new ColumnDefinition(
                ColumnDefinition.DEFAULT_CATALOG,
                Bytes.utf8("test"),
                table,
                table,
                name,
                name,
                Bytes.EMPTY,
                45,
                480,
                ColumnType.STRING,
                ColumnFlags.NONE,
                0);
        var end = new Eof(0, STATUS);
        send(
                connection,
                false,
                1,
                new ColumnCount(1, true),
                column,
                end,
                (row, agreed) -> row.lenencBytes(Bytes.utf8("%0119d".formatted(id))),
                end);
    }

    private void send(int connection, boolean fromClient, int sequence, Message... messages) throws IOException {
        segment(connection, fromClient, ACK, Packets.of(AGREED, sequence, messages));
    }

    private void segment(int connection, boolean fromClient, int flags, PayloadWriter data) throws IOException {
        int own = fromClient ? 0 : 1;
        int length = HEADERS + data.size();
        int clientPort = 40_000 + connection;
        micros += 20;
        out.write(new PayloadWriter()
                .int4(micros / 1_000_000)
                .int4(micros % 1_000_000)
                .int4(length)
                .int4(length)
                .toBytes()
                .toArray());
        out.write(ByteBuffer.allocate(HEADERS)
                .putShort((short) 0x4500)
                .putShort((short) length)
                .putInt(0)
                .putInt(0x4006_0000)
                .putInt(0x7F00_0001)
                .putInt(0x7F00_0001)
                .putShort((short) (fromClient ? clientPort : MYSQL_PORT))
                .putShort((short) (fromClient ? MYSQL_PORT : clientPort))
                .putInt(sequences[connection][own])
                .putInt(sequences[connection][1 - own])
                .putShort((short) (0x5000 | flags))
                .putShort((short) 0xFFFF)
                .array());
        out.write(data.array(), 0, data.size());
        sequences[connection][own] += (flags & SYN) != 0 ? 1 : data.size();
    }
}
