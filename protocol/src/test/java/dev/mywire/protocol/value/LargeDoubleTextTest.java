package dev.mywire.protocol.value;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LargeDoubleTextTest {
    @ParameterizedTest
    @ValueSource(strings = {"-6.234137463159048e17", "9.033723127021968e18", "2e23", "1e16", "1.7976931348623157e308"})
    void aLargeDoubleHasNoMoreDigitsThanMySqlPrints(String printed) {
        assertThat(new Value.Float64(Double.parseDouble(printed)).text()).isEqualTo(printed);
    }
}
