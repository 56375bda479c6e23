package dev.mywire.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.mywire.capture.event.Outcome;
import dev.mywire.capture.event.ServerError;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.internal.Passwords;
import dev.mywire.protocol.message.CommandCode;
import dev.mywire.protocol.message.Err;
import dev.mywire.protocol.sql.Fingerprint;
import dev.mywire.protocol.sql.Token;
import dev.mywire.protocol.value.Value;
import dev.mywire.proxy.Chain;
import dev.mywire.proxy.Completion;
import dev.mywire.proxy.Interceptor;
import dev.mywire.proxy.Reply;
import dev.mywire.proxy.Request;
import dev.mywire.transport.internal.Addresses;
import java.io.ByteArrayOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Appends a JSON line for each command that passes a proxy. A line that cannot be written is reported, and traffic goes
 * on.
 */
final class CommandLog implements Interceptor, AutoCloseable {
    private static final Value HIDDEN = new Value.Text("?");

    private final Path file;
    private final OutputStream out;
    private final boolean showsLiterals;
    private final ReentrantLock lock = new ReentrantLock();
    private long lost;

    private CommandLog(Path file, OutputStream out, boolean showsLiterals) {
        this.file = file;
        this.out = out;
        this.showsLiterals = showsLiterals;
    }

    static CommandLog open(Path file, boolean showsLiterals) throws IOException {
        if (file.toString().equals("-")) return new CommandLog(file, StandardOutput.open(), showsLiterals);
        try {
            if (Files.notExists(file)
                    && file.getFileSystem().supportedFileAttributeViews().contains("posix"))
                Files.createFile(
                        file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            return new CommandLog(file, new FileOutputStream(file.toFile(), true), showsLiterals);
        } catch (NoSuchFileException e) {
            throw new IOException("Cannot write " + file + ": no such folder", e);
        } catch (AccessDeniedException e) {
            throw new IOException("Cannot write " + file + ": permission denied", e);
        }
    }

    @Override
    public Reply intercept(Request request, Chain chain) {
        Instant time = Instant.now();
        return chain.proceed(request).onComplete(outcome -> {
            try {
                append(line(request, time, outcome));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    private byte[] line(Request request, Instant time, Completion outcome) throws IOException {
        List<Token> passwords = Passwords.find(request.sqlBytes(), request.syntax());
        boolean showsValues = showsLiterals && passwords.isEmpty();
        List<Value> params = request.parameters().stream()
                .map(value -> showsValues ? value : HIDDEN)
                .toList();
        var bytes = new ByteArrayOutputStream();
        try (JsonGenerator json = JsonLines.open(bytes)) {
            new CommandJson(
                            request.session().id(),
                            time,
                            request.code(),
                            sql(request, passwords),
                            request.code() == CommandCode.STMT_EXECUTE ? params : null,
                            Map.of(),
                            outcome(request, outcome),
                            outcome.rows(),
                            outcome.affectedRows(),
                            outcome.error()
                                    .map(error -> failure(error, request, showsValues))
                                    .orElse(null),
                            TimeUnit.NANOSECONDS.toMicros(outcome.elapsed().toNanos()))
                    .startLine(json);
            json.writeStringField("user", request.session().user());
            json.writeStringField("client", Addresses.format(request.session().clientAddress()));
            json.writeStringField("server", Addresses.format(request.session().backendAddress()));
            JsonLines.endLine(json);
        }
        return bytes.toByteArray();
    }

    private @Nullable String sql(Request request, List<Token> passwords) {
        if (request.sqlBytes().isEmpty()) return null;
        if (!showsLiterals) return Fingerprint.hideLiterals(request.sqlBytes(), request.syntax());
        return request.syntax().characterSet().decode(Passwords.hide(request.sqlBytes(), passwords));
    }

    private static Outcome outcome(Request request, Completion outcome) {
        if (!outcome.isComplete()) return Outcome.INCOMPLETE;
        if (!request.code().isAnswered()) return Outcome.SENT;
        return outcome.error().isPresent() ? Outcome.ERROR : Outcome.OK;
    }

    /** Messages quote values, as in "Duplicate entry 'x'", so the error's name stands in for a hidden one. */
    private static ServerError failure(Err error, Request request, boolean showsValues) {
        if (showsValues)
            return new ServerError(
                    error.code(),
                    error.sqlState(),
                    request.syntax().characterSet().decode(error.message()));
        return new ServerError(
                error.code(), error.sqlState(), ErrorCode.of(error.code()).name());
    }

    private void append(byte[] line) {
        lock.lock();
        try {
            if (lost > 0) out.write('\n'); // Ends what a failed write left of its line.
            out.write(line);
            out.flush();
            if (lost > 0) Console.say(file + " is being written again; lines lost: " + lost);
            lost = 0;
        } catch (IOException e) {
            if (lost++ == 0) Console.say("mywire: cannot write " + file + ": " + e.getMessage());
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void close() throws IOException {
        lock.lock();
        try (out) {
            if (lost > 0) throw new IOException("Lines that could not be written to " + file + ": " + lost);
        } finally {
            lock.unlock();
        }
    }
}
