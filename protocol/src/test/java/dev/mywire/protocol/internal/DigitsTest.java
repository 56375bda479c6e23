package dev.mywire.protocol.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DigitsTest {
    /** With and without room behind the digits, since eight bytes are read at once where there is. */
    @ParameterizedTest
    @ValueSource(strings = {"", "99999999"})
    void readsEachLengthAndRefusesEachOtherByteAtEachPlace(String behind) {
        for (int count = 1; count <= Digits.MAX; count++) {
            String digits = "908172635445362718".substring(0, count);
            byte[] text = ("7" + digits + behind).getBytes(UTF_8);
            assertThat(Digits.read(text, 1, count)).isEqualTo(Long.parseLong(digits));
            for (int place = 1; place <= count; place++) {
                for (int value = 0; value < 256; value++) {
                    byte[] changed = text.clone();
                    changed[place] = (byte) value;
                    boolean isDigit = value >= '0' && value <= '9';
                    assertThat(Digits.read(changed, 1, count) >= 0).isEqualTo(isDigit);
                    if (count == 2) assertThat(Digits.pair(changed, 1) >= 0).isEqualTo(isDigit);
                }
            }
        }
    }
}
