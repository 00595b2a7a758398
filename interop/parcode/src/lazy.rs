//! Reads parts of a file through the crate's lazy mirrors.

use crate::assert_same;
use crate::ordinary::Ordinary;
use crate::schema::{Table, World};
use parcode::Parcode;

pub fn world(path: &str, expected: &World) {
    let file = Parcode::open(path).unwrap();
    let world = file.root::<World>().unwrap();
    assert_eq!(world.name, expected.name);
    assert_eq!(world.motto.load().unwrap(), expected.motto);
    assert_eq!(
        world.options.history.load().unwrap(),
        expected.options.history
    );
    assert_eq!(world.terrain.len(), expected.terrain.len());
    for (index, unit) in expected.units.iter().enumerate().step_by(7) {
        let lazy = world.units.get_lazy(index).unwrap();
        assert_eq!(lazy.title, unit.title);
        assert_eq!(lazy.items.load().unwrap(), unit.items);
    }
    for (name, unit) in &expected.by_name {
        assert_same(&world.by_name.get(name).unwrap().unwrap(), unit);
    }
    for (key, score) in &expected.scores {
        assert_eq!(world.scores.get(key).unwrap(), Some(*score));
    }
    assert!(world.by_name.get(&"nobody".into()).unwrap().is_none());
}

pub fn table(path: &str, expected: &Table) {
    let file = Parcode::open(path).unwrap();
    let table = file.root::<Table>().unwrap();
    for (index, row) in expected.rows.iter().enumerate() {
        assert_same(&table.rows.get(index).unwrap(), row);
    }
    for (key, id) in &expected.index {
        assert_eq!(table.index.get(key).unwrap(), Some(*id));
    }
}

pub fn ordinary(path: &str, expected: &Ordinary) {
    let file = Parcode::open(path).unwrap();
    let ordinary = file.root::<Ordinary>().unwrap();
    assert_eq!(ordinary.digest, expected.digest);
    assert_same(&ordinary.files.get(1).unwrap(), &expected.files[1]);
    for (id, file) in &expected.by_id {
        assert_same(&ordinary.by_id.get(id).unwrap().unwrap(), file);
    }
}
