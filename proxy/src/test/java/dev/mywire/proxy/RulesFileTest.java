package dev.mywire.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.message.ComQuery;
import dev.mywire.protocol.sql.SqlSyntax;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RulesFileTest {
    @TempDir
    private Path folder;

    /** A bar stands for a line break. */
    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '`', textBlock = """
            ``                                                  ~ line 1: the file is empty
            rules: []                                           ~ line 1: the file needs 'version: 1'
            version: 1|rules:                                   ~ line 2: 'rules' must be a list
            version: 1|rules:|- kind: drop                      ~ line 3: a rule needs exactly one of
            version: 1|rules:|- deny: x|  delay: 1s             ~ line 3: a rule needs exactly one of
            version: 1|rules:|- deny: x|  kind: dorp            ~ line 4: 'dorp' is no kind of statement
            version: 1|rules:|- deny: x|  kinds: drop           ~ line 4: unknown key 'kinds'
            version: 1|rules:|- deny: x|  user:                 ~ line 4: a value is missing
            version: 1|rules:|- deny: x|  user: []              ~ line 4: the list is empty
            version: 1|rules:|- user: a|  user: b|  deny: x     ~ line 4: 'user' is given twice
            version: 1|rules:|- deny: x|  fingerprint: do\\2401  ~ line 4: the value holds a no-break
            version: 1|rules:|- deny: false                     ~ line 3: 'deny' takes the message
            version: 1|rules:|- delay: 5                        ~ line 3: '5' is not a time
            version: 1|rules:|- deny: a: b                      ~ line 3: mapping values are not allowed
            version: 1|rules:|- deny: a\\001                    ~ line 3: YAML does not allow the character U+0001
            """)
    void aBadFileNamesItsLine(String text, String message) throws IOException {
        Path file = Files.writeString(
                folder.resolve("rules.yaml"), text.replace('|', '\n').translateEscapes());
        assertThatThrownBy(() -> RulesFile.watch(file)).hasMessageStartingWith(file + ", " + message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsAFileAsWindowsSavesIt(String encoding) throws Exception {
        String text = "\uFEFFVersion: 1\r\nRules:\r\n  - Kind: DROP  \r\n    Deny: Nö\r\n";
        try (RulesFile rules = RulesFile.watch(Files.write(folder.resolve("rules.yaml"), text.getBytes(encoding)))) {
            Bytes sql = Bytes.utf8("drop table t");
            Reply reply =
                    rules.intercept(new Request(null, new ComQuery(sql), sql, SqlSyntax.DEFAULT, List.of()), null);
            assertThat(reply.source).isEqualTo(new Reply.Failure(ErrorCode.SPECIFIC_ACCESS_DENIED_ERROR, "Nö"));
        }
    }
}
