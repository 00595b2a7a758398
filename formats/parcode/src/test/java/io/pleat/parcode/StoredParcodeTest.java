package io.pleat.parcode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.Zstd;
import io.pleat.core.Format;
import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.Workspace;
import io.pleat.core.store.Selection;
import io.pleat.core.store.StoredFormat;
import io.pleat.core.testing.Data;
import io.pleat.store.PutOptions;
import io.pleat.store.testing.StoredFormatContract;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;

class StoredParcodeTest extends StoredFormatContract {
    private static final PutOptions IMPORT = PutOptions.DEFAULT.withPacked(true).withReplace(true);

    @Override
    protected StoredFormat format() {
        return codec().stored();
    }

    @Override
    protected Format codec() {
        return new ParcodeFormat();
    }

    @Override
    protected byte[] sample(long seed, int size) {
        SplittableRandom random = new SplittableRandom(seed);
        StringJoiner orders = new StringJoiner(",", "{\"orders\":[", "]}\n");
        for (int id = 0; orders.length() < size; id++) {
            orders.add("{\"id\":" + id + ",\"key\":\"" + Long.toHexString(random.nextLong()) + "\"}");
        }
        return orders.toString().getBytes(UTF_8);
    }

    private String valueAt(String pointer) throws IOException {
        return new String(get("a", new Selection.Pointer(pointer)), UTF_8);
    }

    private String valueWith(Schema schema) throws IOException {
        try (Workspace workspace = new Workspace()) {
            return store.read(
                    "a",
                    "parcode",
                    content -> Parcodes.text(out -> Document.of(ParcodeFile.open(content, workspace), schema)
                            .write("", out)));
        }
    }

    @Test
    void thePlainSizeIsThatOfTheJsonThatComesBack() throws IOException {
        assertThat(put("a", "\uFEFF{ \"a\" : [1, 2] }\r\n".getBytes(UTF_8)).plainBytes())
                .isEqualTo(12);
        assertThat(get("a")).asString(UTF_8).isEqualTo("{\"a\":[1,2]}\n");
    }

    @Test
    void oneValueOrAnEarlyRangeReadsLittleOfTheBlob() throws IOException {
        long stored = put("a", sample(1, 8 << 20)).storedBytes();
        reopen();

        assertThat(valueAt("/orders/123456/id")).isEqualTo("123456\n");
        assertThat(get("a", new Selection.Range(2, 6))).asString(UTF_8).isEqualTo("orders");
        assertThat(store.blobBytesRead()).isLessThan(stored / 10);
    }

    @Test
    void aBadPointerIsNotDamage() throws IOException {
        put("a", sample(1, 100_000));

        for (String pointer :
                List.of("orders", "/x", "/orders/-1", "/orders/0/id/0", "/orders/99999", "/~", "/\ud800")) {
            assertThat(reasonOf(() -> valueAt(pointer))).as(pointer).isEqualTo(Reason.OUT_OF_RANGE);
        }
        assertThat(reasonOf(() -> get("a", new Selection.State(0)))).isEqualTo(Reason.UNSUPPORTED);
    }

    @Test
    void aFileOfTheCrateIsKeptBareAndNeedsItsSchema() throws IOException {
        byte[] file = Data.fixture("table.par");
        Schema schema = Parcodes.vectorSchema("Table");
        put("a", Data.stream(Zstd.compress(file)), IMPORT);

        assertThat(get("a", Selection.PACKED)).isEqualTo(file);
        assertThat(valueWith(schema)).isEqualTo(Parcodes.read(file, schema, ""));
        assertThat(reasonOf(() -> get("a"))).isEqualTo(Reason.SCHEMA_MISMATCH);
        assertThat(reasonOf(() -> valueAt(""))).isEqualTo(Reason.SCHEMA_MISMATCH);
        for (String wrong : List.of("u8", "String", "Vec<String>", "Vec<(char, bool)>", "Option<u64>")) {
            assertThat(reasonOf(() -> valueWith(Parcodes.schema("", wrong))))
                    .as(wrong)
                    .isEqualTo(Reason.SCHEMA_MISMATCH);
        }
    }

    @Test
    void aChangedOrCutFileIsRefusedOrNeverReadsAsDamaged() throws IOException {
        byte[] json = sample(3, 70_000);
        byte[] file = Parcodes.encode(json, null, Compression.LZ4);
        SplittableRandom random = new SplittableRandom(3);
        for (int round = 0; round < 200; round++) {
            byte[] changed = round % 10 == 0 ? Arrays.copyOf(file, random.nextInt(1, file.length)) : file.clone();
            int fromEnd = random.nextInt(round % 2 == 0 ? changed.length : 300);
            changed[changed.length - 1 - fromEnd] ^= (byte) (1 << random.nextInt(8));
            try {
                put("a", Data.stream(changed), IMPORT);
                assertThat(get("a")).isEqualTo(json);
            } catch (FormatException e) {
                assertThat(e.reason()).as("round %d", round).isNotEqualTo(Reason.DATA_LOSS);
            }
        }
    }
}
