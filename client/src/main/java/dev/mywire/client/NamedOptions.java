package dev.mywire.client;

import static dev.mywire.client.internal.OptionValues.choice;
import static dev.mywire.client.internal.OptionValues.count;
import static dev.mywire.client.internal.OptionValues.flag;

import dev.mywire.client.ClientOptions.Permission;
import dev.mywire.client.internal.OptionValues;
import dev.mywire.protocol.Capability;
import dev.mywire.protocol.frame.Compression;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The options of a URL. Their names are Connector/J's wherever it has one. */
final class NamedOptions {
    private static final NavigableMap<String, BiFunction<ClientOptions, String, ClientOptions>> SETTERS =
            new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    static {
        SETTERS.put("user", ClientOptions::user);
        SETTERS.put("password", ClientOptions::password);
        SETTERS.put("password2", (options, value) -> options.password(2, value));
        SETTERS.put("password3", (options, value) -> options.password(3, value));
        SETTERS.put("socket", (options, value) -> options.socket(Path.of(value)));
        SETTERS.put("sslMode", (options, value) -> options.sslMode(choice(SslMode.class, value)));
        for (String name : ClientTls.OPTIONS) SETTERS.put(name, (options, value) -> options.tlsSetting(name, value));
        SETTERS.put("serverRSAPublicKeyFile", (options, value) -> options.serverPublicKey(Path.of(value)));
        permission("allowPublicKeyRetrieval", Permission.PUBLIC_KEY_RETRIEVAL);
        permission("allowCleartextPasswords", Permission.CLEARTEXT_PASSWORD);
        permission("allowOldPasswords", Permission.OLD_PASSWORD);
        permission("allowLoadLocalInfile", Permission.LOCAL_INFILE_STREAM);
        SETTERS.put(
                "allowLoadLocalInfileInPath",
                (options, value) -> options.localFiles(list(value).map(Path::of).toList()));
        SETTERS.put(
                "useCompression",
                (options, value) -> options.compression(flag(value) ? Compression.ZLIB : Compression.NONE));
        SETTERS.put(
                "compressionAlgorithms",
                (options, value) -> options.compression(
                        list(value).map(name -> choice(Compression.class, name)).toArray(Compression[]::new)));
        SETTERS.put("zstdCompressionLevel", (options, value) -> options.zstdLevel(count(value)));
        capability("allowMultiQueries", Capability.MULTI_STATEMENTS, true);
        capability("interactiveClient", Capability.INTERACTIVE, true);
        capability("useAffectedRows", Capability.FOUND_ROWS, false);
        capability("disconnectOnExpiredPasswords", Capability.CAN_HANDLE_EXPIRED_PASSWORDS, false);
        capability("useOldProtocol", Capability.PROTOCOL_41, false);
        SETTERS.put("connectionAttributes", NamedOptions::attributes);
        SETTERS.put("maxAllowedPacket", (options, value) -> options.maxPacket(count(value)));
        SETTERS.put("connectTimeout", (options, value) -> options.connectTimeout(Duration.ofMillis(count(value))));
        SETTERS.put("socketTimeout", (options, value) -> options.readTimeout(Duration.ofMillis(count(value))));
        SETTERS.put("queryTimeout", (options, value) -> options.queryTimeout(Duration.ofMillis(count(value))));
    }

    private NamedOptions() {}

    static Set<String> names() {
        return Collections.unmodifiableSet(SETTERS.keySet());
    }

    static ClientOptions apply(ClientOptions options, String name, String value) {
        BiFunction<ClientOptions, String, ClientOptions> setter = SETTERS.get(name);
        if (setter == null) throw new IllegalArgumentException("Unknown option '" + name + "'");
        return OptionValues.named(name, () -> setter.apply(options, value));
    }

    private static void permission(String name, Permission permission) {
        SETTERS.put(name, (options, value) -> options.allow(permission, flag(value)));
    }

    private static void capability(String name, Capability capability, boolean wantedIfTrue) {
        SETTERS.put(name, (options, value) -> options.capability(capability, flag(value) == wantedIfTrue));
    }

    private static ClientOptions attributes(ClientOptions options, String value) {
        ClientOptions changed = options;
        for (String pair : list(value).toList()) {
            String[] parts = pair.split(":", 2);
            if (parts.length < 2) throw new IllegalArgumentException("expected NAME:VALUE,NAME:VALUE");
            changed = changed.attribute(parts[0], parts[1]);
        }
        return changed;
    }

    private static Stream<String> list(String value) {
        return Arrays.stream(value.split(",", -1)).map(String::strip).filter(item -> !item.isEmpty());
    }
}
