//! The frozen values, and the comparison that lets a later version add to them but not change them.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Map, Value, json};

use crate::sandbox::Sandbox;

/// Relative to the number, or to the largest in a list of numbers. With SSE2 in place of AVX2 and FMA, the numbers
/// move by up to 1e-9; the rest is room for other systems' sines and logarithms.
const TOLERANCE: f64 = 1e-7;
/// Numbers are frozen to this many digits.
const DIGITS: usize = 10;
/// Of a longer list only the length and so many items are kept.
const MOST_ITEMS: usize = 6;
/// Fields that any version may reword.
const FREE: [&str; 3] = ["notes", "warnings", "skyhum"];
/// Lists of names that may gain more: anywhere, and only at their end.
const SETS: [&str; 3] = ["files", "flags", "keywords"];
const ORDERED: &str = "columns";
const LINE_WIDTH: usize = 160;

/// A build of `skyhum`.
pub struct Program(PathBuf);

impl Program {
    pub fn tested() -> Self {
        Self(env!("CARGO_BIN_EXE_skyhum").into())
    }

    /// The program whose results are to be frozen, if `SKYHUM_FREEZE` names one.
    pub fn to_freeze() -> Option<Self> {
        std::env::var_os("SKYHUM_FREEZE").map(|path| Self(std::path::absolute(path).unwrap()))
    }

    /// Standard output of a run that succeeds.
    #[track_caller]
    pub fn run(&self, sandbox: &Sandbox, arguments: &[&str]) -> String {
        let output = Command::new(&self.0).args(arguments).current_dir(sandbox.path("")).output().unwrap();
        assert!(output.status.success(), "{arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }
}

/// A file or folder of `tests/samples/release`.
pub fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples/release").join(name)
}

pub fn text(name: &str) -> String {
    std::fs::read_to_string(path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
}

pub fn read(name: &str) -> Value {
    serde_json::from_str(&text(name)).unwrap()
}

pub fn write(name: &str, value: &Value) {
    std::fs::create_dir_all(path(name).parent().unwrap()).unwrap();
    std::fs::write(path(name), spelled(&thinned(value), 0) + "\n").unwrap();
}

/// Checks what `observe` finds of the tested program against the frozen file `name`.
#[track_caller]
pub fn assert_frozen(name: &str, observe: impl Fn(&Program) -> Value) {
    if let Some(program) = Program::to_freeze() {
        write(name, &observe(&program));
    }
    assert_keeps(name, &read(name), &thinned(&observe(&Program::tested())));
}

/// Checks that `found` has all that `frozen` has.
#[track_caller]
pub fn assert_keeps(what: &str, frozen: &Value, found: &Value) {
    let changes = changes(frozen, found, "", 0.0);
    assert!(changes.is_empty(), "{what} differs from the release:\n{}", changes.join("\n"));
}

/// `count` items, or all of fewer, spread evenly from the first to the last.
pub fn spread<T>(items: &[T], count: usize) -> impl Iterator<Item = &T> {
    let count = count.min(items.len());
    (0..count).map(move |index| &items[index * (items.len() - 1) / (count - 1).max(1)])
}

/// `value` as it is frozen: without the free fields, with long lists thinned, and with fewer digits.
pub fn thinned(value: &Value) -> Value {
    match value {
        Value::Object(fields) => {
            let kept = fields.iter().filter(|(key, _)| !FREE.contains(&key.as_str()));
            kept.map(|(key, field)| (key.clone(), thinned(field))).collect::<Map<_, _>>().into()
        }
        Value::Array(items) if items.len() > MOST_ITEMS && !items.iter().all(Value::is_string) => {
            json!({"length": items.len(), "some": spread(items, MOST_ITEMS).map(thinned).collect::<Value>()})
        }
        Value::Array(items) => items.iter().map(thinned).collect(),
        Value::Number(number) if number.is_f64() => {
            format!("{:.*e}", DIGITS - 1, number.as_f64().unwrap()).parse::<f64>().unwrap().into()
        }
        _ => value.clone(),
    }
}

/// JSON with each short value on one line, so that it is small and a change shows in a diff.
fn spelled(value: &Value, depth: usize) -> String {
    let line = value.to_string();
    let (brackets, parts): (_, Vec<String>) = match value {
        _ if line.len() <= LINE_WIDTH => return line,
        Value::Array(names)
            if names.iter().all(|name| name.as_str().is_some_and(|name| !name.contains(' '))) =>
        {
            return line;
        }
        Value::Object(fields) => {
            let part = |(key, field)| format!("{}: {}", json!(key), spelled(field, depth + 1));
            (["{", "}"], fields.iter().map(part).collect())
        }
        Value::Array(items) => (["[", "]"], items.iter().map(|item| spelled(item, depth + 1)).collect()),
        _ => return line,
    };
    let indent = format!("\n{}", "\t".repeat(depth));
    format!("{}{indent}\t{}{indent}{}", brackets[0], parts.join(&format!(",{indent}\t")), brackets[1])
}

/// What `found` has lost or changed. `scale` is the largest number in the list that holds the two.
fn changes(frozen: &Value, found: &Value, place: &str, scale: f64) -> Vec<String> {
    let key = place.rsplit('/').next().unwrap_or_default();
    let is_kept = match (frozen, found) {
        (Value::Object(old), Value::Object(new)) => {
            let of_field = |(key, field)| match new.get(key) {
                Some(found) => changes(field, found, &format!("{place}/{key}"), 0.0),
                None => vec![format!("{place}/{key} is gone")],
            };
            return old.iter().flat_map(of_field).collect();
        }
        (Value::Array(old), Value::Array(new)) if SETS.contains(&key) => {
            let lost = old.iter().filter(|name| !new.contains(name));
            return lost.map(|name| format!("{place}: {name} is gone")).collect();
        }
        (Value::Array(old), Value::Array(new)) if key == ORDERED => new.starts_with(old),
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            let largest = old.iter().filter_map(Value::as_f64).map(f64::abs).fold(0.0, f64::max);
            let of_item = |index| changes(&old[index], &new[index], &format!("{place}/{index}"), largest);
            return (0..old.len()).flat_map(of_item).collect();
        }
        // The tolerance would let a GPS time move by two minutes.
        (Value::Number(old), Value::Number(new)) if old.is_f64() && !place.to_lowercase().contains("gps") => {
            let [old, new] = [old, new].map(|number| number.as_f64().unwrap());
            (new - old).abs() <= TOLERANCE * old.abs().max(scale)
        }
        _ => frozen == found,
    };
    if is_kept { Vec::new() } else { vec![format!("{place} was {frozen} and is {found}")] }
}

#[test]
fn additions_and_rounding_pass_and_every_loss_or_change_is_caught() {
    let release = json!({
        "skyhum": "0.1.0", "notes": ["old"], "files": ["a", "c"], "columns": ["x", "y"],
        "gps_first": 1.24e9, "map": {"power": 1e-48, "pixel": 7, "fisher": null, "values": vec![1e-48; 20]},
    });
    let count = |pointer: &str, value: Value| {
        let mut later = release.clone();
        *later.pointer_mut(pointer).unwrap() = value;
        later["added"] = true.into();
        changes(&thinned(&release), &thinned(&later), "", 0.0).len()
    };
    for (pointer, value, expected) in [
        ("/skyhum", json!("0.2.0"), 0),
        ("/notes", json!(["new", "more"]), 0),
        ("/files", json!(["a", "b", "c"]), 0),
        ("/columns", json!(["x", "y", "z"]), 0),
        ("/map/power", json!(1e-48 * (1.0 + 0.1 * TOLERANCE)), 0),
        ("/files", json!(["a", "b"]), 1),
        ("/columns", json!(["x", "z", "y"]), 1),
        ("/map/power", json!(1e-48 * (1.0 + 2.0 * TOLERANCE)), 1),
        ("/map/power", json!(null), 1),
        ("/gps_first", json!(1.24e9 + 1.0), 1),
        ("/map/pixel", json!(8), 1),
        ("/map/values/19", json!(0.0), 1),
        ("/map/values", json!(vec![1e-48; 21]), 1),
        ("/map", json!({}), 4),
    ] {
        assert_eq!(count(pointer, value.clone()), expected, "{pointer}: {value}");
    }
}
