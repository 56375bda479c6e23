package dev.mywire.binlog.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.PayloadReader;
import dev.mywire.protocol.PayloadWriter;
import dev.mywire.protocol.ProtocolException;
import org.junit.jupiter.api.Test;

class BinaryJsonTest {
    private static String text(String hex) {
        return BinaryJson.read(new PayloadReader(Bytes.fromHex(hex))).text();
    }

    @Test
    void storedOffsetsAreFollowedOverGaps() {
        assertThat(text("00 0100 1200 0b000000 0c0f00 ffffffff 016178")).isEqualTo("{\"\": \"a\"}");
    }

    @Test
    void noBytesAreNull() {
        assertThat(text("")).isEqualTo("null");
    }

    @Test
    void aDocumentThatContainsItselfIsRefused() {
        assertThatThrownBy(() -> text("02 0200 0a00 020000 020000")).isInstanceOf(ProtocolException.class);
    }

    @Test
    void nestingIsLimited() {
        Bytes nested = Bytes.fromHex("0000 0400");
        for (int i = 0; i < 2000; i++)
            nested = new PayloadWriter()
                    .int2(1)
                    .int2(7 + nested.length())
                    .int1(2)
                    .int2(7)
                    .bytes(nested)
                    .toBytes();
        String hex = "02" + nested.toHex();
        assertThatThrownBy(() -> text(hex)).hasMessageContaining("nested deeper");
    }
}
