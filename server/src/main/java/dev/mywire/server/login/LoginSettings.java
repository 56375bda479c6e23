package dev.mywire.server.login;

import dev.mywire.protocol.auth.AuthMethod;
import dev.mywire.protocol.internal.RsaKeys;
import dev.mywire.server.Accounts;
import java.util.List;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** How clients log in. {@code tls} is null where none is offered. */
public record LoginSettings(
        Accounts accounts,
        List<AuthMethod> methods,
        @Nullable Supplier<SSLContext> tls,
        boolean requireSecureTransport,
        RsaKeys rsaKeys) {

    /** Naming a method that is only ever reached by a switch would make clients send it unasked. */
    AuthMethod greetingMethod() {
        AuthMethod first = methods.get(0);
        boolean bySwitchOnly = first == AuthMethod.MYSQL_CLEAR_PASSWORD || first == AuthMethod.MYSQL_OLD_PASSWORD;
        return bySwitchOnly ? AuthMethod.MYSQL_NATIVE_PASSWORD : first;
    }
}
