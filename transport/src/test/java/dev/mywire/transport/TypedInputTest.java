package dev.mywire.transport;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mywire.transport.internal.Addresses;
import dev.mywire.transport.internal.BouncyCastle;
import dev.mywire.transport.internal.Pem;
import dev.mywire.transport.internal.TextFiles;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Addresses and files as people type and save them. */
class TypedInputTest {
    @TempDir
    private Path folder;

    @ParameterizedTest
    @CsvSource({
        "127.0.0.2:1, 127.0.0.2:1",
        "' 5 ', 127.0.0.1:5",
        ":5, 127.0.0.1:5",
        "127.0.0.2, 127.0.0.2:9",
        "[::1]:5, [0:0:0:0:0:0:0:1]:5",
        "::1, [0:0:0:0:0:0:0:1]:9"
    })
    void addresses(String typed, String expected) {
        assertThat(Addresses.format(Addresses.parse(typed, 9))).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "127.0.0.1:", "127.0.0.1:x", "127.0.0.1:65536"})
    void wrongAddresses(String typed) {
        assertThatThrownBy(() -> Addresses.parse(typed, 9)).hasMessageContaining("is not HOST:PORT");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void textWithAndWithoutAByteOrderMark(Charset charset) throws IOException {
        for (String mark : List.of("", "\ufeff")) {
            assertThat(TextFiles.read(Files.writeString(folder.resolve("text"), mark + "a:é\r\nb\r", charset)))
                    .isEqualTo("a:é\nb\n");
        }
    }

    @Test
    void aLegacyCodePageIsNamedAndNotGuessed() throws IOException {
        Path file = Files.writeString(folder.resolve("text"), "café", ISO_8859_1);
        assertThatThrownBy(() -> TextFiles.read(file)).hasMessageContaining("save it as UTF-8");
    }

    @Test
    void aKeyMustBelongToItsCertificate() throws Exception {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
        KeyPair keys = generator.generateKeyPair();
        Path certificate =
                pem("cert", "CERTIFICATE", BouncyCastle.selfSigned(keys).getEncoded());
        assertThat(Tls.identity(
                        certificate, pem("key", "PRIVATE KEY", keys.getPrivate().getEncoded())))
                .isNotEmpty();
        Path other = pem(
                "other", "PRIVATE KEY", generator.generateKeyPair().getPrivate().getEncoded());
        assertThatThrownBy(() -> Tls.identity(certificate, other)).hasMessageContaining("does not belong");
        assertThatThrownBy(() -> Tls.identity(other, other)).hasMessageContaining("holds no PEM certificate");
        assertThatThrownBy(() -> Pem.privateKey(pem("locked", "ENCRYPTED PRIVATE KEY", new byte[9])))
                .hasMessageContaining("is encrypted");
    }

    private Path pem(String name, String label, byte[] encoded) throws IOException {
        String body = Base64.getMimeEncoder().encodeToString(encoded);
        return Files.writeString(
                folder.resolve(name),
                "-----BEGIN " + label + "-----\r\n" + body + "\r\n-----END " + label + "-----",
                UTF_16LE);
    }
}
