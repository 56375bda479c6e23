package dev.mywire.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClientOptionsTest {
    @Test
    void readsEveryPartOfAUrl() {
        ClientOptions options = ClientOptions.parse(
                "mysql://a%40b:p@s:s+%2F@127.0.0.1:1,[::1],localhost:3/d%20b?SSLMODE=verify-ca&socketTimeout=5");
        assertThat(options).hasToString("mysql://a@b@127.0.0.1:1,[::1]:3306,localhost:3/d b");
        assertThat(options.passwords.get(0)).isEqualTo("p@s:s+/");
        assertThat(options.sslMode).isEqualTo(SslMode.VERIFY_CA);
        assertThat(options.readTimeout).isEqualTo(Duration.ofMillis(5));
        assertThat(ClientOptions.parse("mysql://")).hasToString("mysql://root@127.0.0.1:3306/");
        assertThat(ClientOptions.parse("mysql:///d?socket=/run/s&user=a@b")).hasToString("mysql://a@b@/run/s/d");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            postgres://u:hunter2@localhost    | has the form
            mysql://u:12/hunter2@localhost    | write / as %2F
            mysql://u:12?hunter2@localhost    | ? as %3F
            mysql://u:hunter2%@localhost      | write a % as %25
            mysql://u:hunter2                 | not HOST
            mysql://?pasword=hunter2          | Unknown option 'pasword'
            mysql://?sslMode=hunter2          | expected one of [DISABLED
            mysql://?connectTimeout=-1hunter2 | whole number
            """)
    void aBadUrlNamesTheCauseAndNotThePassword(String url, String cause) {
        var failure = catchThrowableOfType(IllegalArgumentException.class, () -> ClientOptions.parse(url));
        var trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        assertThat(trace.toString()).contains(cause).doesNotContain("hunter2");
    }

    @Test
    void anAuthorityIsNotGivenInVain() {
        assertThat(new ClientTls(ClientOptions.DEFAULT).mode()).isEqualTo(SslMode.PREFERRED);
        assertThat(new ClientTls(ClientOptions.DEFAULT.sslCa(Path.of("ca.pem"))).mode())
                .isEqualTo(SslMode.VERIFY_CA);
    }
}
