package dev.mywire.server.login;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.Capabilities;
import dev.mywire.protocol.auth.AuthMethod;
import dev.mywire.protocol.auth.CachingSha2Password;
import dev.mywire.protocol.auth.RsaPassword;
import dev.mywire.protocol.internal.RsaKeys;
import dev.mywire.protocol.message.AuthMoreData;
import dev.mywire.protocol.message.AuthResponse;
import dev.mywire.server.Password;
import dev.mywire.transport.PacketChannel;
import java.io.IOException;

/** The rounds of one authentication method, from the client's first response on. */
record PasswordExchange(PacketChannel channel, RsaKeys rsaKeys, Bytes salt, Password password) {
    /** Clients say "no password" with nothing, or with a lone NUL. */
    static boolean isEmpty(Bytes response) {
        return withoutNul(response).isEmpty();
    }

    boolean succeeds(AuthMethod method, Bytes response) throws IOException {
        if (isEmpty(response)) return password.matches(Bytes.EMPTY);
        return switch (method) {
            case MYSQL_NATIVE_PASSWORD -> password.matchesScramble(method, response, salt);
            case MYSQL_OLD_PASSWORD -> password.matchesScramble(method, withoutNul(response), salt);
            case MYSQL_CLEAR_PASSWORD -> password.matches(withoutNul(response));
            case SHA256_PASSWORD -> wholePassword(response, RsaPassword.SHA256_REQUEST_PUBLIC_KEY);
            case CACHING_SHA2_PASSWORD -> cachingSha2(response);
        };
    }

    private boolean cachingSha2(Bytes scramble) throws IOException {
        if (password.matchesScramble(AuthMethod.CACHING_SHA2_PASSWORD, scramble, salt)) {
            channel.write(AuthMoreData.of(CachingSha2Password.FAST_AUTH_SUCCESS), Capabilities.NONE);
            return true;
        }
        return wholePassword(
                ask(AuthMoreData.of(CachingSha2Password.PERFORM_FULL_AUTH)), CachingSha2Password.REQUEST_PUBLIC_KEY);
    }

    /**
     * The password comes in clear on a secure channel, and otherwise under the RSA key, which the client may ask for.
     */
    private boolean wholePassword(Bytes response, int keyRequest) throws IOException {
        if (response.length() == 1 && response.get(0) == keyRequest) {
            return matchesEncrypted(ask(
                    new AuthMoreData(RsaPassword.writePublicKey(rsaKeys.get().getPublic()))));
        }
        if (channel.isSecure() && password.matches(withoutNul(response))) return true;
        // Some clients that hold the key use it on a Unix socket too.
        return channel.tlsSession().isEmpty() && matchesEncrypted(response);
    }

    private boolean matchesEncrypted(Bytes encrypted) {
        return RsaPassword.decrypt(encrypted, salt, rsaKeys.get().getPrivate())
                .filter(password::matches)
                .isPresent();
    }

    private Bytes ask(AuthMoreData request) throws IOException {
        channel.write(request, Capabilities.NONE);
        return AuthResponse.read(channel.read()).data();
    }

    private static Bytes withoutNul(Bytes text) {
        int last = text.length() - 1;
        return last >= 0 && text.get(last) == 0 ? text.slice(0, last) : text;
    }
}
