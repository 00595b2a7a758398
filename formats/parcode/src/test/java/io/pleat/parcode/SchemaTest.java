package io.pleat.parcode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pleat.core.FormatException;
import io.pleat.core.testing.Data;
import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SchemaTest {
    private static final String SOURCE = """
            #![allow(dead_code)]
            use std::{collections::HashMap, fmt};
            /* struct Page { /* nested */ gone: u8 } */
            const SIDES: usize = 2;
            type Id = u32;
            fn helper<'a>(x: &'a str) -> char { let _ = r#"} struct Page {"#; '}' }
            struct Unused { callback: Box<dyn Fn(u8) -> u8 + Send>, when: chrono::DateTime<Utc> }
            pub mod model {
                /// A doc comment.
                #[derive(Debug, serde::Serialize, ParcodeObject)]
                #[serde(rename_all = "camelCase", deny_unknown_fields)]
                pub(crate) struct Page<'a, T: Clone> where T: Send {
                    pub page_id: Id,
                    #[serde(rename = "kind", alias = "sort")]
                    r#type: Kind,
                    #[serde(default)]
                    #[parcode(chunkable, compression = "LZ4")]
                    all_items: Vec<T>,
                    sides: [Meters; SIDES],
                    next: Option<Box<Page<'a, T>>>,
                    title: std::borrow::Cow<'a, str>,
                }
                impl<T> Page<'_, T> { fn new() {} }
            }
            struct Meters(pub f32);
            #[serde(rename_all = "SCREAMING-KEBAB-CASE")]
            enum Kind { FrontPage = 1 << 3, Pair(u8, i8), Held(()), Note { #[serde(skip)] cache: Cache, text: String } }
            #[cfg(test)]
            mod tests { struct Meters; }
            """;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM"})
    void readsRealRustInAnyEncodingAndFieldsInAnyOrder(String charset) throws IOException {
        Schema schema = Schema.parse(Data.stream(SOURCE.replace("\n", "\r\n").getBytes(charset)), "Page<Kind>");
        String json = """
                {"title":"t","sort":"FRONT-PAGE","sides":[1,2.5],"pageId":7,"next":
                 {"pageId":8,"kind":{"PAIR":[1,-1]},"allItems":[{"HELD":null},{"NOTE":{"text":"n"}}],"sides":[0,0],"title":""}}
                """;

        assertThat(Parcodes.read(Parcodes.encode(json, schema), schema, ""))
                .isEqualTo("{\"pageId\":7,\"kind\":\"FRONT-PAGE\",\"allItems\":[],\"sides\":[1.0,2.5],\"next\":"
                        + "{\"pageId\":8,\"kind\":{\"PAIR\":[1,-1]},\"allItems\":[{\"HELD\":null},{\"NOTE\":{\"text\":\"n\"}}],"
                        + "\"sides\":[0.0,0.0],\"next\":null,\"title\":\"\"},\"title\":\"t\"}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            struct A { x: Decimal }                                | line 2: cannot honour the type Decimal
            use time::*; struct A { x: Duration }                  | the type time::Duration
            use time::Duration; use std::time::Duration as D; struct A(Duration);            | time::Duration
            use time::Duration; use std::time::Duration; struct A(Duration);                 | time::Duration or Duration
            use time::Span as String; struct A(String);            | the type time::Span
            struct A { #[serde(flatten)] x: u8 }                   | line 2: cannot honour #[serde(flatten)]
            @#[serde(tag = "t")] enum A { B }                      | #[serde(tag = "t")]
            struct A { #[serde(skip_serializing_if = "f")] x: u8 } | skip_serializing_if
            struct A { #[cfg(unix)] x: u8 }                        | #[cfg(unix)]
            struct A { #[parcode(compression = "gzip")] x: u8 }    | gzip
            struct A { x: HashMap<(u8, u8), u8> }                  | keys of type a tuple
            struct A { x: Box<dyn Any> }                           | line 2: cannot honour a type
            struct A; impl Serialize for A {}                      | hand-written
            struct A; struct A;                                    | also defined on line 2
            struct A(Box<A>);                                      | only itself
            type A = Vec<A>;                                       | nest too deeply
            struct A { x: u8                                       | line 2: expected ,
            struct B;                                              | the root type: cannot honour the type A
            """)
    void namesWhatItCannotHonourWithItsLine(String source, String words) {
        assertThatThrownBy(() -> Parcodes.schema("\n" + source.replace("@", ""), "A"))
                .isInstanceOf(FormatException.class)
                .hasMessageContaining(words);
    }

    @Test
    void followsRenamedImportsAndADerivedDefault() throws IOException {
        Schema schema = Parcodes.schema("""
            use std::{collections::BTreeMap as Map, time::*};
            #[derive(Default)]
            #[serde(default)]
            struct A { names: Map<u8, String>, wait: Option<Duration>, n: u8, #[serde(default = "one")] m: u8 }
            """, "A");

        assertThat(Parcodes.read(Parcodes.encode("{\"m\":2}", schema), schema, ""))
                .isEqualTo("{\"names\":{},\"wait\":null,\"n\":0,\"m\":2}");
        assertThatThrownBy(() -> Parcodes.encode("{}", schema)).hasMessageContaining("the field m is missing");
    }

    @Test
    void aStandardTypeIsToldFromTheUsersOwnOfThatName() throws IOException {
        Schema schema = Parcodes.schema(
                "use std::time::Duration as Std; struct Duration(u8); struct A(Duration, Std, core::time::Duration);",
                "A");
        String json = "[1,{\"secs\":2,\"nanos\":3},{\"secs\":4,\"nanos\":5}]";

        assertThat(Parcodes.read(Parcodes.encode(json, schema), schema, "")).isEqualTo(json);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "struct A { #[serde(default = \"f\")] x: Option<u8> }",
                "#[serde(default)] struct A { x: Option<u8> }"
            })
    void anOptionWhoseDefaultIsRustCodeMustBeGiven(String source) {
        assertThatThrownBy(() -> Parcodes.encode("{}", Parcodes.schema(source, "A")))
                .hasMessageContaining("the field x is missing");
    }

    @Test
    void anyCutOrChangeGivesASchemaOrAFormatError() {
        SplittableRandom random = new SplittableRandom(1);
        int refused = 0;
        for (int at = 0; at < SOURCE.length(); at++) {
            String marks = "<>(){}[];,#'\"/*:=&\\x";
            String changed =
                    SOURCE.substring(0, at) + marks.charAt(random.nextInt(marks.length())) + SOURCE.substring(at + 1);
            for (String source : List.of(SOURCE.substring(0, at), changed)) {
                try {
                    Parcodes.schema(source, "Page<u8>");
                } catch (IOException e) {
                    assertThat(e).isInstanceOf(FormatException.class);
                    refused++;
                }
            }
        }
        assertThat(refused).isGreaterThan(SOURCE.length() / 2);
    }
}
