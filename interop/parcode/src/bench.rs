//! Prints one `name seconds` line for each measurement.

use crate::schema::{Row, Table};
use parcode::Parcode;
use std::{fs, hint::black_box, io, path::Path, time::Instant};

/// The median of five rounds, for one call.
fn time<T>(name: &str, calls: usize, mut work: impl FnMut(usize) -> T) {
    let mut rounds: Vec<f64> = (0..5)
        .map(|round| {
            let mut last = None;
            let start = Instant::now();
            for call in 0..calls {
                last = Some(black_box(work(round * calls + call)));
            }
            let seconds = start.elapsed().as_secs_f64() / calls as f64;
            drop(last);
            seconds
        })
        .collect();
    rounds.sort_by(f64::total_cmp);
    println!("{name} {}", rounds[2]);
}

fn table(rows: u64) -> Table {
    let rows: Vec<Row> = (0..rows)
        .map(|id| Row {
            id,
            name: format!("row-{id}"),
            score: (id * 7919 % 100_000) as f64 / 100.0,
            tags: (0..id % 4)
                .map(|n| format!("tag-{}", (id + n) % 50))
                .collect(),
        })
        .collect();
    let index = rows.iter().map(|row| (row.name.clone(), row.id)).collect();
    Table { rows, index }
}

pub fn run(rows: usize, folder: &Path) {
    let table = table(rows as u64);
    let (plain, lz4) = (folder.join("crate.par"), folder.join("crate-lz4.par"));
    let json = serde_json::to_vec(&table).unwrap();
    fs::write(folder.join("table.json"), &json).unwrap();
    Parcode::save(&plain, &table).unwrap();
    Parcode::builder()
        .compression(true)
        .save(&lz4, &table)
        .unwrap();

    time("write", 1, |_| Parcode::write(io::sink(), &table).unwrap());
    time("parse_json", 1, |_| {
        serde_json::from_slice::<Table>(&json).unwrap()
    });
    time("load", 1, |_| Parcode::load::<Table, _>(&plain).unwrap());
    time("print_json", 1, |_| {
        serde_json::to_writer(io::sink(), &table).unwrap()
    });

    let scattered = |call: usize| call * 7919 % rows;
    let file = Parcode::open(&plain).unwrap();
    let lazy = file.root::<Table>().unwrap();
    time("row", 500, |call| lazy.rows.get(scattered(call)).unwrap());
    let file = Parcode::open(&lz4).unwrap();
    let lazy = file.root::<Table>().unwrap();
    time("key_lz4", 20_000, |call| {
        lazy.index
            .get(&table.rows[scattered(call)].name)
            .unwrap()
            .unwrap()
    });
}
