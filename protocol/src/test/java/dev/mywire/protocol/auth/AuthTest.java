package dev.mywire.protocol.auth;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mywire.protocol.Bytes;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AuthTest {
    private static final Bytes PASSWORD = Bytes.utf8("mypass");
    private static final Bytes SALT = Bytes.utf8("abcdefghijklmnopqrst");

    /** The two hashes that MySQL's manual prints for this password. */
    @Test
    void storedHashesAreMySqls() {
        assertThat(NativePassword.hash(PASSWORD).toHex())
                .isEqualToIgnoringCase("6C8989366EAF75BB670AD8EA7A7FC1176A95CEF4");
        assertThat(OldPassword.hash(PASSWORD).toHex()).isEqualTo("6f8c114b58f2ce9e");
    }

    @Test
    void onlyTheRightPasswordAndSaltVerify() {
        for (Bytes tried : List.of(PASSWORD, Bytes.utf8("mypasS"), Bytes.EMPTY)) {
            for (Bytes salt : List.of(SALT, Bytes.utf8("Abcdefghijklmnopqrst"))) {
                assertThat(List.of(
                                NativePassword.verify(
                                        NativePassword.scramble(tried, salt), SALT, NativePassword.hash(PASSWORD)),
                                CachingSha2Password.verify(
                                        CachingSha2Password.scramble(tried, salt),
                                        SALT,
                                        CachingSha2Password.hash(PASSWORD)),
                                OldPassword.verify(
                                        OldPassword.scramble(tried, salt), SALT, OldPassword.hash(PASSWORD))))
                        .containsOnly(tried.equals(PASSWORD) && salt.equals(SALT));
            }
        }
    }

    @Test
    void aLongPasswordTravelsUnderRsa() throws Exception {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
        generator.initialize(2048);
        KeyPair keys = generator.generateKeyPair();
        Bytes password = Bytes.utf8("longer than the twenty bytes of the salt");
        Bytes encrypted = RsaPassword.encrypt(
                password, SALT, RsaPassword.readPublicKey(RsaPassword.writePublicKey(keys.getPublic())));
        assertThat(RsaPassword.decrypt(encrypted, SALT, keys.getPrivate())).contains(password);
        assertThat(RsaPassword.decrypt(SALT, SALT, keys.getPrivate())).isEmpty();
    }

    @Test
    void saltsAreTwentyBytesOfSevenBitsWithNoZero() {
        var random = new SecureRandom();
        assertThat(Stream.generate(() -> Salts.generate(random).toUtf8()).limit(500))
                .doesNotHaveDuplicates()
                .allMatch(salt -> salt.matches("[!-~]{20}"));
    }
}
