package dev.mywire.interop.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs each target on its seeds, and on every input that has ever made it fail. */
class ReplayTest {
    @ParameterizedTest
    @EnumSource
    void noInputFindsAFault(Target target) throws IOException {
        List<Path> inputs;
        try (Stream<Path> files =
                Files.list(Path.of("src/test/fuzz", target.name().toLowerCase(Locale.ROOT)))) {
            inputs = files.sorted().toList();
        }
        assertThat(inputs).isNotEmpty();
        for (Path input : inputs)
            assertThatCode(() -> target.run(Files.readAllBytes(input)))
                    .as("%s", input)
                    .doesNotThrowAnyException();
    }
}
