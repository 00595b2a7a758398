package io.pleat.core.internal.routing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.github.luben.zstd.Zstd;
import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.FormatInfo;
import io.pleat.core.FormatInfo.Fallback;
import io.pleat.core.Signature;
import io.pleat.core.testing.Data;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RouterTest {
    private static final FormatInfo TEXT = info("text", List.of("text/*"), List.of(), "80 02", Fallback.TEXT);
    private static final FormatInfo STATE =
            info("state", List.of("text/x-state"), List.of(Signature.of("76 80", "ff f0")), "dd", Fallback.NONE);
    private static final FormatInfo REST = info("rest", List.of(), List.of(), "02", Fallback.ANYTHING);

    private final Router router = new Router(List.of(REST, TEXT, STATE));

    private static FormatInfo info(
            String name, List<String> types, List<Signature> plain, String packed, Fallback fallback) {
        return new FormatInfo(
                name, "." + name, false, types, plain, List.of(Signature.of(packed)), List.of(), fallback);
    }

    @Test
    void mediaTypesIgnoreCaseAndParameters() {
        assertThat(router.forMediaType(" Text/Plain; charset=UTF-16")).contains(TEXT);
        assertThat(router.forMediaType("text/x-state")).contains(STATE);
        assertThat(router.forMediaType("application/vnd.pleat.REST")).contains(REST);
        assertThat(router.forMediaType("image/png")).isEmpty();
        assertThatThrownBy(() -> router.forPlain("application/vnd.pleat.tex", new byte[0]))
                .hasMessageContaining("no format has");
        assertThat(router.forMediaType("")).isEmpty();
        assertThat(router.forMediaType(";")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252"})
    void textIsTextInAnyEncoding(String charset) throws IOException {
        assertThat(router.forPlain("", "\u001b[31mGrüße\u001b[0m from the first line\r\n".getBytes(charset)))
                .isEqualTo(TEXT);
    }

    @Test
    void signaturesComeFirstAndTheRestFallsBack() throws IOException {
        assertThat(router.forPlain("", Data.hex("76 86 41"))).isEqualTo(STATE);
        assertThat(router.forPlain("", Data.random(1, 4096))).isEqualTo(REST);
        assertThat(router.forPlain("", new byte[4096])).isEqualTo(REST);
        assertThat(router.forPlain("", new byte[0])).isEqualTo(TEXT);
    }

    @Test
    void looksInsideZstdGivenOnlyTheHead() throws IOException {
        byte[] file = Zstd.compress(Data.join(Data.hex("dd"), Data.random(1, 1 << 20)));

        assertThat(router.forPacked("", Arrays.copyOf(file, Router.packedHeadBytes(file))))
                .isEqualTo(STATE);
    }

    @Test
    void saysWhatAnUnknownInputLooksLike() {
        assertThatThrownBy(() -> router.forPacked("", "hello".getBytes(UTF_8))).hasMessageContaining("looks like text");
        assertThatThrownBy(() -> router.forPacked("", Data.hex("1f 8b 08 00"))).hasMessageContaining("begins 1f 8b");
        assertThatThrownBy(() -> router.forPacked("", Zstd.compress(new byte[9])))
                .hasMessageContaining("zstd -d");
        assertThat(catchThrowableOfType(FormatException.class, () -> router.forPacked("", new byte[0]))
                        .reason())
                .isEqualTo(Reason.EMPTY_INPUT);
    }
}
