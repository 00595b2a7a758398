package io.pleat.parcode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import io.pleat.core.testing.Data;
import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypedFilesTest {
    @ParameterizedTest
    @CsvSource({
        "scalars, Scalars, scalars.json",
        "numbers, Vec<u64>, numbers.json.gz",
        "table, Table, table.json",
        "world, World, world.json.gz",
        "world-lz4, World, world.json.gz",
        "world-empty, World, world-empty.json"
    })
    void theCratesFilesReadWholeAndLazilyAndSoDoOurs(String name, String root, String jsonName) throws IOException {
        Schema schema = Parcodes.vectorSchema(root);
        String json = Parcodes.vectorJson(jsonName);
        Object model = Parcodes.value(json);
        byte[] ours = Parcodes.encode(json, schema);

        assertThat(Parcodes.encode(json, schema)).isEqualTo(ours);
        for (byte[] file : List.of(Data.fixture(name + ".par"), ours)) {
            assertThat(Parcodes.value(Parcodes.read(file, schema, ""))).isEqualTo(model);
            try (Workspace workspace = new Workspace()) {
                Parcodes.assertAnswersLike(
                        Document.of(ParcodeFile.open(Data.stream(file), workspace), schema), model, 1);
            }
        }
    }

    @Test
    void scalarsAreTheCratesBytesAndSerdeJsonsText() throws IOException {
        Schema schema = Parcodes.vectorSchema("Scalars");

        assertThat(Parcodes.encode(Data.fixture("scalars.json"), schema, Compression.NONE))
                .isEqualTo(Data.fixture("scalars.par"));
        assertThat(Parcodes.read(Data.fixture("scalars.par"), schema, ""))
                .isEqualTo(Parcodes.vectorJson("scalars.json"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Vec<f64> | [1000000000000000.0,1e+16,0.00001,1e-6,5e-324,-0.0,2e+23]
            Vec<f32> | [1000000000000.0,1e+13,0.000001,1e-7,1e-45,0.1]
            (i128, i128, u128, i64) | [-170141183460469231731687303715884105728,-1,340282366920938463463374607431768211455,-9223372036854775808]
            BTreeMap<i8, Result<(), [char; 2]>> | {"-128":{"Ok":null},"5":{"Err":["a","😀"]}}
            HashMap<u8, u8> | {"1":2}
            Option<Box<Duration>> | {"secs":1,"nanos":2}
            """)
    void valuesAtTheEdgesComeBack(String type, String json) throws IOException {
        Schema schema = Parcodes.schema("", type);

        assertThat(Parcodes.read(Parcodes.encode(json, schema), schema, "")).isEqualTo(json);
    }

    @Test
    void aMapPastMemoryIsSortedOnDiskAndItsLastDuplicateCounts() throws IOException {
        Schema schema = Parcodes.vectorSchema("Table");
        String index =
                IntStream.range(0, 200_000).mapToObj(i -> "\"k" + i + "\":" + i).collect(Collectors.joining(","));
        byte[] bytes = Parcodes.encode("{\"index\":{" + index + ",\"k7\":8},\"rows\":[]}", schema);
        try (Workspace workspace = new Workspace()) {
            ParcodeFile file = ParcodeFile.open(Data.stream(bytes), workspace);

            assertThat(Parcodes.text(out -> Document.of(file, schema).write("/index/k7", out)))
                    .isEqualTo("8");
            assertThat(file.bytesRead()).isLessThan(file.size() / 100);
            assertThat(Document.of(file, schema).length("/index")).isEqualTo(200_000);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"rows":[{"id":-1}]}                     | '/rows/0/id': expected u64, and found -1
            {"rows":[{"id":18446744073709551616}]}   | expected u64
            {"rows":[{"name":"\\ud800"}]}            | expected String
            {"rows":[{"id":1}]}                      | the field name is missing
            {"rows":[],"extra":1}                    | '/extra': Table has no such field
            {"rows":[],"rows":[]}                    | comes twice
            {"index":[]}                             | expected HashMap, and found an array
            """)
    void jsonThatDoesNotFitIsRefusedWithItsPath(String json, String words) {
        assertThatThrownBy(() -> Parcodes.encode(json, Parcodes.vectorSchema("Table")))
                .hasMessageContainingAll("line 1", words);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "score: f64|score: f32|'/rows/",
                "name: String,\\n    score|name: bool, score|'/rows/0/name'",
                "HashMap<String, u64>|HashMap<String, bool>|'/index/",
                "#[parcode(map)]\\n    index|index|'/index'"
            })
    void aSchemaThatDoesNotFitIsRefusedWithThePath(String old, String now, String path) throws IOException {
        String source = new String(Data.fixture("schema.rs"), UTF_8).replace(old.replace("\\n", "\n"), now);

        assertThatThrownBy(() -> Parcodes.read(Data.fixture("table.par"), Parcodes.schema(source, "Table"), ""))
                .hasMessageContainingAll("does not fit", path, "at byte");
    }

    @Test
    void aCountOfEmptyValuesCannotRunForEver() throws IOException {
        byte[] file = Parcodes.encode("1000000000000000", Parcodes.schema("", "u64"));

        assertThatThrownBy(() -> Parcodes.read(file, Parcodes.schema("", "VecDeque<()>"), ""))
                .hasMessageContaining("take no bytes");
    }

    @ParameterizedTest
    @CsvSource({"scalars, Scalars, /shapes/2", "table, Table, /rows/7/tags", "world-empty, World, /scores/1"})
    void changedBytesGiveAValueOrAFormatError(String name, String root, String pointer) throws IOException {
        Schema schema = Parcodes.vectorSchema(root);
        byte[] file = Data.fixture(name + ".par");
        SplittableRandom random = new SplittableRandom(1);
        int refused = 0;
        for (int round = 0; round < 1500; round++) {
            byte[] changed = file.clone();
            changed[random.nextInt(file.length)] = (byte) random.nextInt();
            try {
                assertThat(Parcodes.value(Parcodes.read(changed, schema, round % 2 == 0 ? "" : pointer)))
                        .isNotNull();
            } catch (FormatException e) {
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }
}
