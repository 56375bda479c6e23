package dev.mywire.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.Capabilities;
import dev.mywire.protocol.Capability;
import dev.mywire.protocol.ServerStatus;
import dev.mywire.protocol.message.Greeting;
import dev.mywire.protocol.message.Login;
import dev.mywire.protocol.message.Message;
import dev.mywire.protocol.message.Ok;
import dev.mywire.transport.PacketChannel;
import dev.mywire.transport.internal.Addresses;
import java.io.IOException;
import java.nio.channels.ServerSocketChannel;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** One connection on loopback, on which a test plays the server. */
final class ScriptedServer implements AutoCloseable {
    static final Bytes SALT = Bytes.utf8("abcdefghijklmnopqrst");
    static final Capabilities OFFERED = Handshake.DEFAULT_CAPABILITIES.with(Capability.LOCAL_FILES);
    static final Ok OK = Ok.of(ServerStatus.NONE, 0);

    interface Script {
        void play(ScriptedServer server) throws Exception;
    }

    private final ServerSocketChannel socket = ServerSocketChannel.open().bind(Addresses.parse("127.0.0.1", 0));
    private final FutureTask<Void> playing;
    PacketChannel channel;

    ScriptedServer(Script script) throws IOException {
        playing = new FutureTask<>(() -> {
            try (var accepted = new PacketChannel(socket.accept())) {
                channel = accepted;
                script.play(this);
                accepted.flush();
            }
            return null;
        });
        new Thread(playing).start();
    }

    MySqlClient connect(String options) throws IOException {
        return MySqlClient.connect(
                "mysql://u:hunter2@127.0.0.1:" + socket.socket().getLocalPort() + "?" + options);
    }

    Login greet(Capabilities offered, String plugin) throws IOException {
        send(new Greeting("8.0.31", 1, SALT, offered, 255, ServerStatus.NONE, plugin));
        return Login.read(channel.read(), offered);
    }

    void acceptLoginAndCommand() throws IOException {
        greet(OFFERED, "mysql_native_password");
        send(OK);
        readCommand();
    }

    void readCommand() throws IOException {
        channel.sequence(0);
        channel.read();
    }

    void send(Message... messages) throws IOException {
        for (Message message : messages) channel.write(message, OFFERED);
    }

    void expectSilence() throws IOException {
        assertThat(channel.readOrEnd()).isNull();
    }

    /** Throws what the script threw. */
    @Override
    public void close() throws IOException, ExecutionException {
        try (socket) {
            playing.get();
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }
}
