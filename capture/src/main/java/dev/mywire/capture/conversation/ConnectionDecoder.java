package dev.mywire.capture.conversation;

import static java.util.Objects.requireNonNull;

import dev.mywire.capture.event.Notice;
import dev.mywire.capture.event.Side;
import dev.mywire.capture.sync.Hunter;
import dev.mywire.capture.sync.Opening;
import dev.mywire.protocol.PayloadReader;
import java.nio.ByteBuffer;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Watches a connection of any protocol until it proves to be MySQL, and from then on runs its {@link Conversation}. */
public final class ConnectionDecoder {
    private static final int MYSQL_PORT = 3306;

    /**
     * A MySQL client starts nearly each of its turns with a command, so what shows none in so many is something else.
     */
    private static final int MAX_TURNS = 32;

    private final Transcript transcript;
    private final Function<End, String> names;
    private final Hunter first = new Hunter();
    private final Hunter second = new Hunter();
    private @Nullable Conversation conversation;
    private @Nullable End server;
    private @Nullable End onMySqlPort;
    private @Nullable End lastSender;
    private boolean isWhole;
    private boolean done;
    private int turns;

    public ConnectionDecoder(Transcript transcript, Function<End, String> names) {
        this.transcript = transcript;
        this.names = names;
    }

    public void ports(int firstPort, int secondPort) {
        Set<Integer> given = transcript.options().ports();
        Set<Integer> usual = given.isEmpty() ? Set.of(MYSQL_PORT) : given;
        if (usual.contains(firstPort) != usual.contains(secondPort))
            onMySqlPort = usual.contains(firstPort) ? End.FIRST : End.SECOND;
        if (!given.isEmpty()) server = onMySqlPort;
    }

    /** The input has the connection from its start, so a login must come first. */
    public void openedBy(End client) {
        if (server != null) return;
        server = client.other();
        isWhole = true;
    }

    public void knownAs(End end, Side side) {
        server = side == Side.SERVER ? end : end.other();
    }

    /** The bytes need to be valid only during the call. */
    public void data(End sender, PayloadReader bytes, long micros) {
        if (conversation != null) conversation.data(sideOf(sender), bytes, micros);
        else if (!done) hunt(sender, bytes, micros);
    }

    private void hunt(End sender, PayloadReader bytes, long micros) {
        if (sender != lastSender) {
            hunter(sender.other()).dropCandidate();
            lastSender = sender;
            done = ++turns > MAX_TURNS && onMySqlPort == null;
        }
        Hunter.Find find = hunter(sender).offer(bytes, Opening::of);
        if (find != null && isCredible(sender, find.opening())) {
            Side side = find.opening().sender();
            knownAs(sender, side);
            begin(micros).data(side, find.bytes(), micros);
        } else if (onMySqlPort != null && !isWhole && isTlsRecord(bytes)) {
            server = onMySqlPort;
            begin(micros).encrypted();
        }
    }

    private boolean isCredible(End sender, Opening opening) {
        boolean startsLogin = opening.kind() == Opening.Kind.GREETING || opening.kind() == Opening.Kind.LOGIN;
        if (isWhole && !startsLogin && onMySqlPort == null) return false;
        return server == null || sideOf(sender) == opening.sender();
    }

    /** A type, the version 3.x, and a length that matches. */
    private static boolean isTlsRecord(PayloadReader bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes.array(), bytes.position(), bytes.remaining())
                .slice();
        return in.limit() > 5 && (in.getInt(0) & 0xFCFF_FC00) == 0x1403_0000 && in.getChar(3) == in.limit() - 5;
    }

    private Conversation begin(long micros) {
        End serverEnd = requireNonNull(server);
        conversation = new Conversation(transcript, names.apply(serverEnd.other()), names.apply(serverEnd), micros);
        for (End end : End.values())
            conversation.skipped(sideOf(end), hunter(end).takeSkipped());
        return conversation;
    }

    private Hunter hunter(End end) {
        return end == End.FIRST ? first : second;
    }

    private Side sideOf(End end) {
        return end == server ? Side.SERVER : Side.CLIENT;
    }

    public void gap(End sender, long missing) {
        isWhole = false;
        if (conversation != null) conversation.gap(sideOf(sender), missing);
        else hunter(sender).dropCandidate();
    }

    /** Says nothing of a connection that is not MySQL's. */
    public void notice(Notice.Kind kind, String text) {
        if (conversation != null) conversation.notice(kind, text);
    }

    public void end() {
        if (conversation != null) conversation.end();
        conversation = null;
        done = true;
        first.dropCandidate();
        second.dropCandidate();
    }

    public long heldBytes() {
        return first.heldBytes() + second.heldBytes() + (conversation == null ? 0 : conversation.heldBytes());
    }
}
