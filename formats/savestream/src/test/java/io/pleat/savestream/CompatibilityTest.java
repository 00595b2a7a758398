package io.pleat.savestream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.Zstd;
import io.pleat.core.internal.Bytes;
import io.pleat.core.testing.Data;
import io.pleat.savestream.internal.info.InfoDiff;
import io.pleat.savestream.internal.info.InfoTree;
import io.pleat.savestream.internal.info.Json;
import io.pleat.savestream.internal.info.JsonNumber;
import io.pleat.savestream.internal.info.Spelling;
import io.pleat.savestream.samples.SampleStates;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.msgpack.core.MessagePack;
import org.msgpack.core.MessagePacker;

class CompatibilityTest {
    @ParameterizedTest
    @CsvSource({"plain, 4", "spelling, 2"})
    void plainOutputIsThePythonProgramsAndItsFilesRead(String name, int count) throws IOException {
        List<byte[]> states = States.fixtures(name, count);
        byte[] python = Data.fixture(name + ".savestream");

        assertThat(States.encode(states, States.PLAIN)).isEqualTo(python);
        assertThat(States.decode(python)).containsExactlyElementsOf(states);
    }

    @Test
    void theJavaScriptDialectReadsBareAndInsideZstd() throws IOException {
        byte[] dialect = Data.fixture("plain.js-dialect.savestream");

        assertThat(States.decode(dialect)).containsExactlyElementsOf(States.fixtures("plain", 4));
        assertThat(States.decode(Zstd.compress(dialect))).containsExactlyElementsOf(States.fixtures("plain", 4));
    }

    @Test
    void realStatesGiveThePythonProgramsBytes() throws Exception {
        List<byte[]> states = new ArrayList<>();
        try (ZipFile zip = new ZipFile(Data.corpus("v86/msdos-states.zip").toFile())) {
            for (ZipEntry entry :
                    zip.stream().sorted(Comparator.comparing(ZipEntry::getName)).toList()) {
                states.add(zip.getInputStream(entry).readAllBytes());
            }
        }

        assertThat(MessageDigest.getInstance("SHA-256").digest(States.encode(states, States.PLAIN)))
                .isEqualTo(Data.hex("38b6dca390db6a2dc95cb39a6e743b14100e2db84c8224997e851e2fb2c3cb5f"));
        assertThat(Data.join(States.decode(Files.readAllBytes(Data.corpus("v86/msdos.savestream.zst")))))
                .isEqualTo(Data.join(states));
    }

    /** With two regions of 100 bytes the count of superblocks tells the padding. With two of 40,000 it does not. */
    @ParameterizedTest
    @ValueSource(ints = {100, 40_000})
    void theSpecificationsPaddingReads(int regionBytes) throws IOException {
        byte[][] regions = {Data.random(1, regionBytes), Data.random(2, regionBytes)};
        byte[] state = SampleStates.of("[]", regions);
        byte[] info = Arrays.copyOfRange(state, 16, 16 + Bytes.getInt(state, 12));
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (MessagePacker out = MessagePack.newDefaultPacker(file)) {
            byte[] patch = InfoDiff.between(Map.of(), Json.parse(info, "info"));
            out.packArrayHeader(1)
                    .packMapHeader(6)
                    .packString("someone_elses_key")
                    .packArrayHeader(1)
                    .packNil();
            out.packString("header_block").packBinaryHeader(16).writePayload(state, 0, 16);
            out.packString("info_patch").packBinaryHeader(patch.length).writePayload(patch);
            out.packString("super_sequence").packArrayHeader(2).packInt(1).packInt(2);
            out.packString("new_super_blocks").packMapHeader(2);
            for (int id = 1; id <= 512; id++) {
                if (id % 256 == 1) {
                    out.packInt(1 + id / 256).packArrayHeader(256);
                }
                out.packInt(id);
            }
            out.packString("new_blocks").packMapHeader(512);
            for (int i = 511; i >= 0; i--) {
                out.packInt(i + 1)
                        .packBinaryHeader(256)
                        .writePayload(Arrays.copyOf(regions[i / 256], 65536), i % 256 * 256, 256);
            }
        }

        assertThat(States.decode(file.toByteArray())).containsExactly(state);
    }

    @ParameterizedTest
    @CsvSource({
        "1e-7, 1e-7, 1e-07",
        "1e-05, 0.00001, 1e-05",
        "0.0001, 0.0001, 0.0001",
        "-1.50, -1.5, -1.5",
        "1e16, 10000000000000000, 1e+16",
        "1E15, 1000000000000000, 1000000000000000.0",
        "1.2345e21, 1.2345e+21, 1.2345e+21",
        "5e-324, 5e-324, 5e-324",
        "-0.0, 0, -0.0"
    })
    void numbersAreSpelledAsEachLanguageDoes(String text, String javaScript, String python) {
        assertThat(new JsonNumber(text).spelled(Spelling.JAVASCRIPT)).isEqualTo(javaScript);
        assertThat(new JsonNumber(text).spelled(Spelling.PYTHON)).isEqualTo(python);
    }

    @Test
    void everyOperationOfRfc6902Applies() throws IOException {
        InfoTree tree = new InfoTree();

        tree.apply("""
                [{"op":"add","path":"/a~1b","value":[1]},{"op":"add","path":"/a~1b/-","value":{"x":2}},
                 {"op":"copy","from":"/a~1b/1","path":"/c"},{"op":"replace","path":"/c/x","value":3},
                 {"op":"move","from":"/a~1b/0","path":"/d"},{"op":"test","path":"/d","value":1}]
                """.getBytes(UTF_8));

        assertThat(tree.spell(0)).asString(UTF_8).isEqualTo("{\"a/b\":[{\"x\":2}],\"c\":{\"x\":3},\"d\":1}");
    }
}
