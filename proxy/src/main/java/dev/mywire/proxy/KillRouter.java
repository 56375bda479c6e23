package dev.mywire.proxy;

import dev.mywire.client.ClientOptions;
import dev.mywire.client.MySqlClient;
import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.message.ComProcessKill;
import dev.mywire.protocol.message.CommandCode;
import dev.mywire.protocol.sql.SqlLexer;
import dev.mywire.protocol.sql.Token;
import dev.mywire.protocol.sql.TokenKind;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes KILL reach its target when there are several backends. Their connection ids overlap, so each client is greeted
 * with one of the proxy's, from a range that servers do not reach. Other ids pass as they are. Thread-safe.
 */
final class KillRouter implements Interceptor {
    private static final int OWN_IDS = 1 << 30;

    private final Map<Long, SessionState> sessions = new ConcurrentHashMap<>();
    private final @Nullable ClientOptions account;
    /** Starts at random, so that copies of the proxy behind a balancer do not hand out the same ids. */
    private final AtomicInteger lastId = new AtomicInteger(new SecureRandom().nextInt());

    KillRouter(@Nullable ClientOptions account) {
        this.account = account;
    }

    long nextId() {
        return OWN_IDS | (lastId.incrementAndGet() & (OWN_IDS - 1));
    }

    void add(SessionState session) {
        sessions.put(session.connectionId(), session);
    }

    void remove(long id) {
        sessions.remove(id);
    }

    @Override
    public Reply intercept(Request request, Chain chain) {
        if (request.command() instanceof ComProcessKill kill)
            return route(
                    request, chain, kill.connectionId(), false, real -> request.withCommand(new ComProcessKill(real)));
        var lexer = new SqlLexer(request.sqlBytes(), request.syntax());
        if (request.code() != CommandCode.QUERY || lexer.nextCode() != TokenKind.WORD || !lexer.is("KILL"))
            return chain.proceed(request);
        boolean queryOnly = false;
        while (lexer.nextCode() == TokenKind.WORD
                && Stream.of("QUERY", "CONNECTION", "HARD", "SOFT").anyMatch(lexer::is)) queryOnly |= lexer.is("QUERY");
        Token id = lexer.token();
        TokenKind after = lexer.nextCode();
        if (after == TokenKind.SEMICOLON) after = lexer.nextCode();
        boolean isPlain = id.kind() == TokenKind.NUMBER
                && id.text().length() == 10
                && id.text().chars().allMatch(Character::isDigit);
        if (!isPlain || after != TokenKind.END) return chain.proceed(request);
        Bytes before = id.sql().slice(0, id.start());
        Bytes rest = id.sql().slice(id.end(), id.sql().length());
        return route(
                request,
                chain,
                Long.parseLong(id.text()),
                queryOnly,
                real -> request.withSql(
                        before.concat(Bytes.utf8(Long.toString(real))).concat(rest)));
    }

    private Reply route(Request request, Chain chain, long id, boolean queryOnly, LongFunction<Request> withId) {
        SessionState target = sessions.get(id);
        if (target == null) return chain.proceed(request);
        long realId = target.backend().greeting().connectionId();
        if (target.backendAddress().equals(request.session().backendAddress()))
            return chain.proceed(withId.apply(realId));
        if (!target.user().equals(request.session().user()))
            return Reply.error(ErrorCode.KILL_DENIED_ERROR, "You are not owner of thread " + id);
        if (account != null) return killElsewhere(account, target, (queryOnly ? "KILL QUERY " : "KILL ") + realId);
        if (queryOnly)
            return Reply.error(
                    ErrorCode.KILL_DENIED_ERROR,
                    "Thread " + id
                            + " is on another backend, and the proxy has no account with which to kill a query there");
        target.disconnect();
        return Reply.ok(0);
    }

    private static Reply killElsewhere(ClientOptions account, SessionState target, String sql) {
        InetSocketAddress backend = target.backendAddress();
        try (MySqlClient client = MySqlClient.connect(account.host(backend.getHostString(), backend.getPort()))) {
            client.execute(sql);
            return Reply.ok(0);
        } catch (IOException e) {
            return Reply.error(
                    ErrorCode.KILL_DENIED_ERROR, "The proxy cannot kill on another backend: " + e.getMessage());
        }
    }
}
