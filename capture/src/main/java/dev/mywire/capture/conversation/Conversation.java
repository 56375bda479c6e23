package dev.mywire.capture.conversation;

import dev.mywire.capture.event.Connected;
import dev.mywire.capture.event.Notice;
import dev.mywire.capture.event.Side;
import dev.mywire.capture.sync.Hunter;
import dev.mywire.capture.sync.Opening;
import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.Capability;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.PayloadReader;
import dev.mywire.protocol.ProtocolException;
import dev.mywire.protocol.frame.Framing;
import org.jspecify.annotations.Nullable;

/**
 * One MySQL connection. It keeps both directions in step across gaps, and hands their payloads to a {@link Dialogue}.
 */
public final class Conversation {
    private static final int OVERHEAD = 1024;

    private final Session session;
    private final Inbound client;
    private final Inbound server;
    private final Dialogue dialogue;

    /** @param micros the capture time; negative, here and below, if unknown */
    public Conversation(Transcript transcript, String clientName, String serverName, long micros) {
        session = new Session(transcript, micros);
        client = new Inbound(session, Side.CLIENT);
        server = new Inbound(session, Side.SERVER);
        dialogue = new Dialogue(session, client, server);
        session.add(new Connected(session.id(), Session.instant(micros), clientName, serverName));
    }

    public void data(Side sender, PayloadReader bytes, long micros) {
        if (dialogue.isEncrypted()) return;
        session.now(micros);
        Inbound inbound = from(sender);
        from(sender.other()).hunter().dropCandidate();
        PayloadReader usable = inbound.isInStep() ? bytes : hunt(sender, bytes);
        if (usable == null) return;
        if (inbound.isCompressed() && !inbound.isInPacket()) session.guessAlgorithm(usable);
        inbound.feed(usable);
        try {
            for (Payload payload = inbound.next(); payload != null; payload = inbound.next()) dialogue.accept(payload);
        } catch (ProtocolException e) {
            boolean tooLarge = e.code().equals(ErrorCode.NET_PACKET_TOO_LARGE);
            String cause = tooLarge
                    ? "A packet exceeds the limit of " + session.options().maxPacket() + " bytes"
                    : e.getMessage();
            notice(Notice.Kind.UNDECODED, "Lost step with the " + sender + ": " + cause);
            lose(sender);
        }
    }

    private @Nullable PayloadReader hunt(Side sender, PayloadReader bytes) {

        Hunter.Find find = from(sender).hunter().offer(bytes, candidate -> judge(sender, candidate));
        if (find == null) return null;
        resume(sender, find.opening());
        return find.bytes();
    }

    private Opening judge(Side sender, PayloadReader bytes) {
        int awaited = dialogue.awaitedSequence(sender);
        if (awaited >= 0
                && bytes.remaining() >= Framing.HEADER
                && bytes.duplicate().int4() >>> 24 == awaited)
            return new Opening(Opening.Kind.RESPONSE, client.isCompressed());
        Opening opening = Opening.of(bytes);
        boolean isInsideFrame = from(sender).isCompressed() && !opening.compressed();
        return opening.isFound() && (opening.sender() != sender || isInsideFrame)
                ? Opening.plain(Opening.Kind.NOTHING)
                : opening;
    }

    /** Takes the side's next byte to start a packet or a frame. */
    public void resume(Side sender, Opening opening) {
        if (opening.kind() != Opening.Kind.GREETING) dialogue.joinMidway();
        if (opening.compressed()) {
            session.guess(Capability.COMPRESS, true);
            // The other side may have been joined at a packet inside a frame.
            if (from(sender.other()).isInStep() && !from(sender.other()).isCompressed()) lose(sender.other());
        }
        from(sender).resume(opening.compressed());
    }

    public void gap(Side sender, long missing) {
        if (dialogue.isEncrypted()) return;
        from(sender).reportGap(missing);
        lose(sender);
    }

    private void lose(Side sender) {
        Inbound inbound = from(sender);
        Bytes rest = inbound.lose();
        Payload start = inbound.startOfPayload(rest);
        boolean used = start != null && dialogue.acceptCutOff(start);
        if (sender == Side.SERVER) dialogue.abandon();
        if (!used) inbound.hunter().skip(rest.length());
    }

    void skipped(Side sender, long bytes) {
        from(sender).hunter().skip(bytes);
    }

    void encrypted() {
        dialogue.encrypt();
    }

    public void notice(Notice.Kind kind, String text) {
        session.notice(kind, text);
    }

    /** For pastes, which may start anywhere and need not show who sent what. */
    public Dialogue dialogue() {
        return dialogue;
    }

    public boolean isCompressed() {
        return client.isCompressed() || server.isCompressed();
    }

    /** Reports all that is unfinished. More bytes may follow, as the next excerpt of a paste does. */
    public void end() {
        dialogue.noMoreOfThisResponse();
        for (Side side : Side.values()) {
            if (from(side).isInPacket()) notice(Notice.Kind.GAP, "The bytes from the " + side + " end inside a packet");
            lose(side);
            from(side).reportSkipped();
        }
    }

    private Inbound from(Side sender) {
        return sender == Side.CLIENT ? client : server;
    }

    long heldBytes() {
        return OVERHEAD
                + client.heldBytes()
                + server.heldBytes()
                + dialogue.heldBytes()
                + session.statements().heldBytes();
    }
}
