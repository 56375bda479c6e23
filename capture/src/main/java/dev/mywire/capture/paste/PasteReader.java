package dev.mywire.capture.paste;

import dev.mywire.capture.conversation.Transcript;
import dev.mywire.capture.event.Side;
import dev.mywire.capture.file.Input;
import dev.mywire.capture.tcp.FrameDecoder;
import dev.mywire.protocol.Bytes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads text line by line. Dumps are gathered into blocks, and prose between them is passed over. */
public final class PasteReader {
    private static final int MAX_BLOCK = 16 << 20;
    private static final int MAX_LISTED = 10;
    private static final Pattern LABEL =
            Pattern.compile("\\W*(client|server)\\s*(?:-*>|to)\\s*(?:client|server)\\W*", Pattern.CASE_INSENSITIVE);

    private final FrameDecoder frames;
    private final Excerpts excerpts;
    private final NamedStreams streams;
    private final Strace strace;
    private final List<Long> undecodedLines = new ArrayList<>();
    private Block block = new Block(0);
    private @Nullable Side label;
    private @Nullable NgrepHeader header;
    private boolean hasFrames;
    private long undecoded;

    private PasteReader(FrameDecoder frames, Transcript transcript) {
        this.frames = frames;
        excerpts = new Excerpts(transcript);
        streams = new NamedStreams(transcript);
        strace = new Strace(streams);
    }

    public static void read(Input input, FrameDecoder frames, Transcript transcript) throws IOException {
        if (!input.hasMore()) throw new IOException("The input is empty");
        var reader = new PasteReader(frames, transcript);
        var lines = new Lines(input);
        try {
            for (String line = lines.next(); line != null; line = lines.next()) reader.accept(line, lines.number());
        } finally {
            reader.end();
        }
        if (transcript.isEmpty() && !reader.hasFrames && reader.streams.isEmpty()) throw Lines.noCapture();
        if (!reader.undecodedLines.isEmpty())
            transcript.warn("Dumps that are no MySQL packets: %d, the first at lines %s"
                    .formatted(reader.undecoded, reader.undecodedLines));
    }

    private void accept(String line, long number) throws IOException {
        if (line.isBlank()) {
            if (header != null && !block.isEmpty()) endBlock();
            return;
        }
        if (line.strip().equals("*") && block.repeatLastLine()) return;
        HexLine dump = strace.isCall(line) ? null : HexLine.parse(line, block.continuation());
        if (dump == null && !strace.isCall(line)) dump = Escapes.parseBare(line, block.isEscaped());
        if (dump == null) {
            readOther(line);
            return;
        }
        if (!block.takes(dump)) endBlock();
        if (block.isEmpty()) block = new Block(number);
        block.add(dump, MAX_BLOCK);
    }

    private void readOther(String line) {
        endBlock();
        Matcher labelled = LABEL.matcher(line);
        label = labelled.matches() ? Side.valueOf(labelled.group(1).toUpperCase(Locale.ROOT)) : null;
        if (label == null) excerpts.interrupt();
        header = NgrepHeader.parse(line);
        strace.accept(line);
    }

    private void endBlock() {
        if (block.isEmpty()) return;
        if (header != null) streams.accept(header, block.bytes());
        else if (label == null && PastedFrames.offer(block, frames)) hasFrames = true;
        else if (!excerpts.offer(block.bytes(), label) && ++undecoded <= MAX_LISTED) undecodedLines.add(block.line());
        block = new Block(0);
    }

    private void end() {
        endBlock();
        // A lone packet may be too little to recognise a connection by.
        for (Bytes unrecognised : streams.end()) excerpts.offer(unrecognised, null);
        excerpts.end();
    }
}
