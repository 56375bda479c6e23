package dev.mywire.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class VocabularyTest {
    @Test
    void everyErrorOf41HasItsName() {
        assertThat(IntStream.rangeClosed(1000, 1302).mapToObj(ErrorCode::of))
                .noneMatch(code -> code.name().isEmpty());
        assertThat(ErrorCode.named("CONFLICTING_DECLARATIONS"))
                .map(ErrorCode::number)
                .contains(1302);
        assertThat(ErrorCode.of(3819)).isEqualTo(new ErrorCode(3819, "CHECK_CONSTRAINT_VIOLATED", "HY000"));
        assertThat(ErrorCode.LOCK_DEADLOCK.sqlState()).isEqualTo("40001");
        assertThat(ErrorCode.of(60_000)).isEqualTo(new ErrorCode(60_000, "", "HY000"));
    }

    @Test
    void collationsAreFoundByIdAndName() {
        assertThat(Collation.of(8)).map(Collation::name).contains("latin1_swedish_ci");
        assertThat(Collation.named("UTF8_general_ci")).map(Collation::id).contains(33);
        assertThat(Collation.of(2304)).map(Collation::characterSet).contains(CharacterSet.UTF8MB4);
        assertThat(CharacterSet.values()).allMatch(set -> set.defaultCollation().characterSet() == set);
    }

    @ParameterizedTest
    @CsvSource({
        "LATIN1, é€, e980",
        "GBK, 中文, d6d0cec4",
        "SJIS, 表, 955c",
        "KOI8R, ж, d6",
        "UTF8MB4, 😀, f09f9880",
        "UTF16, 😀, d83dde00",
        "UJIS, あ, a4a2"
    })
    void textIsConverted(CharacterSet set, String text, String hex) {
        assertThat(set.encode(text).toHex()).isEqualTo(hex);
        assertThat(set.decode(Bytes.fromHex(hex))).isEqualTo(text);
    }

    @Test
    void whatASetLacksBecomesOneQuestionMark() {
        for (CharacterSet set :
                List.of(CharacterSet.LATIN1, CharacterSet.UTF8MB3, CharacterSet.GBK, CharacterSet.ASCII)) {
            assertThat(set.encode("a😀b").toUtf8()).as(set.name()).isEqualTo("a?b");
        }
    }

    /** Otherwise text could turn into a quote or a backslash after it was escaped. */
    @ParameterizedTest
    @EnumSource(CharacterSet.class)
    void noOtherCharacterEncodesAsAnSqlDelimiter(CharacterSet set) {
        if (!set.isClientSet()) return;
        List<Bytes> delimiters =
                Stream.of("\\", "'", "\"", "`").map(Bytes::utf8).toList();
        assertThat(IntStream.range(0x80, 0x10000)
                        .filter(c -> !Character.isSurrogate((char) c)
                                && delimiters.contains(set.encode(Character.toString(c)))))
                .isEmpty();
    }

    @Test
    void latin1KeepsEveryByte() {
        byte[] all = new byte[256];
        for (int i = 0; i < all.length; i++) all[i] = (byte) i;
        assertThat(CharacterSet.LATIN1
                        .encode(CharacterSet.LATIN1.decode(Bytes.wrap(all)))
                        .toArray())
                .isEqualTo(all);
    }
}
