package dev.mywire.transport.internal;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads text as people save it: UTF-8 or UTF-16, with or without a byte-order mark. */
public final class TextFiles {
    private TextFiles() {}

    /** The whole file, with each line ending as {@code \n}. A failure names the file and the cause. */
    public static String read(Path file) throws IOException {
        try (var in = new BufferedInputStream(Files.newInputStream(file))) {
            CharsetDecoder decoder = skipByteOrderMark(in).newDecoder();
            return decoder.decode(ByteBuffer.wrap(in.readAllBytes()))
                    .toString()
                    .replace("\r\n", "\n")
                    .replace('\r', '\n');
        } catch (CharacterCodingException e) {
            throw new IOException(file + " is not UTF-8 or UTF-16 text; save it as UTF-8", e);
        } catch (NoSuchFileException e) {
            throw new IOException("Cannot read " + file + ": no such file", e);
        } catch (AccessDeniedException e) {
            throw new IOException("Cannot read " + file + ": permission denied", e);
        } catch (IOException e) {
            throw new IOException("Cannot read " + file + ": " + e.getMessage(), e);
        }
    }

    /** Consumes a byte-order mark, and returns the encoding of what follows. */
    public static Charset skipByteOrderMark(BufferedInputStream in) throws IOException {
        in.mark(3);
        int first = in.read();
        int second = in.read();
        if (first == 0xFF && second == 0xFE) return UTF_16LE;
        if (first == 0xFE && second == 0xFF) return UTF_16BE;
        if (first == 0xEF && second == 0xBB && in.read() == 0xBF) return UTF_8;
        in.reset();
        if (first > 0 && second == 0) return UTF_16LE;
        return first == 0 && second > 0 ? UTF_16BE : UTF_8;
    }
}
