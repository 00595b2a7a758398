package io.pleat.parcode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import io.pleat.core.testing.Data;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Schemas as programs write them. The crate made ordinary.par of ordinary-input.json; serde_json, ordinary.json. */
class OrdinaryRustTest {
    private static Schema ordinary() throws IOException {
        return Schema.parse(Data.stream(Data.fixture("ordinary.rs")), "Ordinary");
    }

    private static byte[] payload(byte[] file, List<Integer> path) throws IOException {
        try (Workspace workspace = new Workspace()) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            ParcodeFile.open(Data.stream(file), workspace).chunk(path).writePayloadTo(out);
            return out.toByteArray();
        }
    }

    @Test
    void otherCratesTypesAreTheCratesBytesAndSerdeJsonsText() throws IOException {
        byte[] theirs = Data.fixture("ordinary.par");
        byte[] ours = Parcodes.encode(Data.fixture("ordinary-input.json"), ordinary(), Compression.NONE);
        String json = Parcodes.vectorJson("ordinary.json").strip();

        for (List<Integer> chunk : List.of(List.<Integer>of(), List.of(0, 0), List.of(1, 0))) {
            assertThat(payload(ours, chunk)).isEqualTo(payload(theirs, chunk));
        }
        assertThat(Parcodes.read(theirs, ordinary(), "")).isEqualTo(json);
        try (Workspace workspace = new Workspace()) {
            Document document = Document.of(ParcodeFile.open(Data.stream(theirs), workspace), ordinary());
            Parcodes.assertAnswersLike(document, Parcodes.value(json), 1);
        }
    }

    @ParameterizedTest
    @CsvSource({"ordinary.par", "ordinary-uuid-1.10.par"})
    void aUuidKeyIsFoundHoweverItsReleaseHashedIt(String file) throws IOException {
        assertThat(Parcodes.read(Data.fixture(file), ordinary(), "/by_id/67E55044-10B1-426F-9247-BB680E5FE0C8/size"))
                .isEqualTo("7");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Uuid          | 67e55044-10b1-426f-9247-bb680e5fe0c
            Uuid          | 67e5504410b1-426f-9247-bb680e5fe0c8
            Ipv4Addr      | 127.1
            Ipv4Addr      | 1.2.3.04
            Ipv4Addr      | 1.2.3.256
            Ipv4Addr      | ::1
            Ipv6Addr      | 1::2::3
            Ipv6Addr      | 1:2:3:4::5:6:7:8
            Ipv6Addr      | 1.2.3.4::
            IpAddr        | localhost
            SocketAddr    | 1.2.3.4:65536
            SocketAddr    | [1.2.3.4]:80
            SocketAddrV6  | [fe80::1%2]:80
            NaiveDate     | 2023-02-29
            NaiveDate     | +262143-01-01
            NaiveTime     | 24:00:00
            NaiveTime     | 00:00:00.0000000001
            NaiveDateTime | 2024-01-01T00:00:00Z
            DateTime<Utc> | 2024-01-01T00:00:00
            Weekday       | Mo
            """)
    void aTextThatRustCouldNotLoadOrWouldCutIsRefused(String type, String text) {
        assertThatThrownBy(() -> Parcodes.encode('"' + text + '"', Parcodes.schema("", type)))
                .hasMessageContainingAll("does not fit", text);
    }

    /** Each JSON fits only the type that Rust would pick. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            A       | [1,"x"]  | mod a { pub struct T(u8); } mod b { pub struct T(String); } struct A(a::T, crate::b::T);
            b::T    | "x"      | mod a { pub struct T(u8); } mod b { pub struct T(String); }
            T       | true     | struct T(bool); mod a { pub struct T(u8); }
            A       | [1,true] | struct T(bool); mod a { struct T(u8); pub struct A(T, super::T); }
            A       | "x"      | mod a { pub struct T(u8); } mod b { pub struct T(String); } use b::T as U; struct A(U);
            A       | "x"      | mod a { struct T(u8); } mod b { pub struct T(String); } use {a::*, b::*}; struct A(T);
            A       | 1        | mod a { pub mod b { pub struct T(u8); } } use a::b::{self as c}; struct A(c::T);
            A       | 1        | mod a { pub use crate::b::*; } mod b { pub use crate::a::*; pub type T = u8; } struct A(a::T);
            A       | {"Ok":1} | mod error { pub type Result<T> = Option<T>; } struct A(Result<u8, u8>);
            A       | [1,2]    | mod a { use time::Duration; } use chrono::*; struct A(Duration);
            A       | [1]      | mod a { pub const N: usize = 1; } mod b { pub const N: usize = 2; } struct A([u8; a::N]);
            A       | 1        | use crate::model::T; use super::U; struct A(T); struct T(U); mod m { pub struct U(u8); }
            app::A  | 1        | mod model; use model::T; struct A(T); struct T(u8);
            A       | 1        | mod a { pub struct A(u8); } mod b { struct B; impl Serialize for B {} }
            a::T    | 1        | mod a { pub struct T(u8); } mod b { struct T; impl serde::Serialize for T {} }
            A       | "x"      | fn f() { use time::Span as String; struct A(u8); } struct A(String);
            A       | 1        | #[cfg(test)] use x::T; #[cfg(all(test, unix))] struct A; type T = u8; struct A(T);
            A       | 1        | mod tests { #![cfg(test)] struct A; } mod m { pub struct A(u8); }
            A       | 1        | struct A(u8); #[cfg(test)] impl Serialize for A {}
            A       | "Y"      | enum A { #[cfg(test)] X(Mock), #[cfg(not(test))] Y }
            A       | 1        | struct A<T = u8>(T);
            A       | "::1"    | extern crate core as c; use uuid::uuid; struct A(::std::boxed::Box<c::net::IpAddr>);
            A       | {"B":1}  | #[cfg_attr(feature = "serde", derive(Serialize), serde(rename_all = "UPPERCASE"))] struct A { b: u8 }
            A       | 1        | #[cfg_attr(feature = "io", derive(Serialize))] #[cfg_attr(feature = "io", serde(transparent))] struct A { b: u8 }
            A       | {"c":1}  | struct A { #[cfg_attr(feature = "x", serde(rename = "c"))] #[cfg_attr(test, serde(flatten))] b: u8 }
            A       | {}       | struct A { #[cfg_attr(all(), cfg_attr(feature = "serde", serde(skip)))] b: Cache }
            """)
    void namesAndConditionsAreResolvedAsRustDoes(String root, String json, String source) throws IOException {
        Schema schema = Parcodes.schema(source, root);

        assertThat(Parcodes.read(Parcodes.encode(json, schema), schema, "")).isEqualTo(json);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            with its module          | mod a { pub struct A; } mod b { pub struct A; }
            the type bson::Uuid      | use bson::Uuid; struct A(Uuid);
            the type Uuid            | use crate::ids::Uuid; struct A(Uuid);
            the type time::Duration  | mod time { use time::Duration; pub struct A(Duration); }
            may mean 1 or 2          | #[cfg(unix)] const N: usize = 1; #[cfg(windows)] const N: usize = 2; struct A([u8; N]);
            hand-written             | use serde::Serialize as S; mod m { pub struct A; } impl<'a> S for m::A {}
            was built with it        | struct A { #[cfg_attr(feature = "small", serde(skip))] b: u8 }
            was built with it        | struct A { #[cfg(feature = "extra")] b: u8 }
            with = "hex"             | struct A { #[serde(with = "hex")] b: Vec<u8> }
            with = "serde_bytes"     | mod serde_bytes {} struct A { #[serde(with = "serde_bytes")] b: Vec<u8> }
            ts_seconds               | #[derive(ParcodeObject)] struct A { #[serde(with = "chrono::serde::ts_seconds")] b: DateTime<Utc> }
            keys of type IpAddr      | struct A { #[parcode(map)] b: HashMap<IpAddr, u8> }
            """)
    void whatCouldGiveWrongBytesIsRefused(String words, String source) {
        assertThatThrownBy(() -> Parcodes.schema(source, "A")).hasMessageContaining(words);
    }

    @Test
    void depthAndTanglesCostNeitherStackNorTime() {
        String chain = IntStream.range(0, 20_000)
                .mapToObj(i -> "mod m" + i + " { pub use crate::m" + (i + 1) + "::*; }")
                .collect(Collectors.joining());
        String globs =
                IntStream.range(0, 20_000).mapToObj(i -> "use c" + i + "::*;").collect(Collectors.joining());
        for (String source : List.of(
                "mod a {".repeat(50_000),
                "use " + "a::{".repeat(50_000),
                "#[cfg(" + "not(".repeat(50_000),
                "#[" + "cfg_attr(a, ".repeat(50_000),
                chain + "struct A(m0::T);",
                globs + "struct A(T);",
                "struct A(" + "a::".repeat(500_000) + "T);")) {
            assertThatThrownBy(() -> Parcodes.schema(source, "A")).isInstanceOf(FormatException.class);
        }
    }

    @Test
    void manyGlobsAreNoTangle() throws IOException {
        String globs =
                IntStream.range(0, 150).mapToObj(i -> "use c" + i + "::*;").collect(Collectors.joining());
        Schema schema = Parcodes.schema(globs + "struct A(u8, String);", "A");

        assertThat(Parcodes.read(Parcodes.encode("[1,\"x\"]", schema), schema, "/1"))
                .isEqualTo("\"x\"");
    }

    @Test
    void changedSourceTextOrFileGivesAResultOrAFormatError() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        List<String> names = List.of("ordinary.rs", "ordinary-input.json", "ordinary.par");
        Schema schema = ordinary();
        byte[] marks = "<>(){}[];,#!*:=.-+09fZ\"".getBytes(UTF_8);
        int refused = 0;
        for (int round = 0; round < 2400; round++) {
            byte[] changed = Data.fixture(names.get(round % 3));
            changed[random.nextInt(changed.length)] =
                    round % 3 == 2 ? (byte) random.nextInt() : marks[random.nextInt(marks.length)];
            try {
                switch (round % 3) {
                    case 0 -> Schema.parse(Data.stream(changed), "Ordinary");
                    case 1 -> Parcodes.encode(changed, schema, Compression.NONE);
                    default -> Parcodes.value(Parcodes.read(changed, schema, ""));
                }
            } catch (FormatException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(800, 2399);
    }
}
