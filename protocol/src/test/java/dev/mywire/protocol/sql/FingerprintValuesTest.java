package dev.mywire.protocol.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mywire.protocol.Bytes;
import org.junit.jupiter.api.Test;

class FingerprintValuesTest {
    @Test
    void eachValueComesAsWrittenWithItsSignOrIntroducer() {
        Bytes sql = Bytes.utf8("SELECT a - 1, _latin1 'x' 'y' FROM t WHERE b = -2.5 AND c IN (?, X'0A')");
        assertThat(Fingerprint.values(sql, SqlSyntax.DEFAULT))
                .map(Bytes::toUtf8)
                .containsExactly("1", "_latin1 'x' 'y'", "-2.5", "?", "X'0A'");
    }
}
