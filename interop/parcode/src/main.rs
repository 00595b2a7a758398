//! The parcode crate as a peer for Pleat.
//!
//! - `write ROOT JSON PAR [lz4]` saves a JSON value with the crate.
//! - `check ROOT JSON PAR` loads a file whole and lazily, and compares it with the JSON.
//! - `same ROOT JSON JSON` compares two texts as values of the type, and as bytes where no map's order can differ.
//! - `text ROOT JSON` prints the value as serde_json writes it.
//! - `bench ROWS DIR` times the crate on a `Table`, and leaves its files in DIR.

mod bench;
mod lazy;
mod ordinary;
mod schema;

use parcode::{Parcode, reader::ParcodeNative, visitor::ParcodeVisitor};
use serde::{Serialize, de::DeserializeOwned};
use std::{env, fs};

fn read<T: DeserializeOwned>(path: &str) -> T {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

/// Compares as JSON with sorted keys. The text of a number is not parsed, so 128-bit integers survive.
fn assert_same<T: Serialize>(left: &T, right: &T) {
    let canonical = |value| {
        let text = serde_json::to_string(value).unwrap();
        let sorted: serde_json::Value = serde_json::from_str(&text).unwrap();
        let mut bytes = text.into_bytes();
        bytes.sort_unstable();
        (sorted, bytes)
    };
    assert!(canonical(left) == canonical(right), "the values differ");
}

fn run<T>(args: &[&str], has_maps: bool, check_lazily: fn(&str, &T))
where
    T: Serialize + DeserializeOwned + ParcodeVisitor + ParcodeNative + Sync,
{
    let expected: T = read(args[2]);
    match args[0] {
        "write" => Parcode::builder()
            .compression(args.len() > 4)
            .save(args[3], &expected)
            .unwrap(),
        "check" => {
            assert_same(&Parcode::load::<T, _>(args[3]).unwrap(), &expected);
            check_lazily(args[3], &expected);
        }
        "text" => println!("{}", serde_json::to_string(&expected).unwrap()),
        "same" if has_maps => assert_same(&read(args[3]), &expected),
        "same" => assert_eq!(
            fs::read_to_string(args[3]).unwrap().trim_end(),
            serde_json::to_string(&expected).unwrap()
        ),
        other => panic!("unknown command {other}"),
    }
}

fn main() {
    let args: Vec<String> = env::args().skip(1).collect();
    let args: Vec<&str> = args.iter().map(String::as_str).collect();
    match args[..] {
        ["bench", rows, folder] => bench::run(rows.parse().unwrap(), folder.as_ref()),
        [_, "World", ..] => run(&args, true, lazy::world),
        [_, "Table", ..] => run(&args, true, lazy::table),
        [_, "Ordinary", ..] => run(&args, false, lazy::ordinary),
        [_, "Scalars", ..] => run::<schema::Scalars>(&args, false, |_, _| ()),
        [_, "Vec<u64>", ..] => run::<Vec<u64>>(&args, false, |_, _| ()),
        [_, "Vec<f64>", ..] => run::<Vec<f64>>(&args, false, |_, _| ()),
        [_, "Vec<f32>", ..] => run::<Vec<f32>>(&args, false, |_, _| ()),
        _ => panic!("see the top of main.rs for usage"),
    }
}
