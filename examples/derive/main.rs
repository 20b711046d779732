//! Makes the data that skyhum ships from the public data: `cargo run --example derive -- FOLDER`.
//!
//! `docs/presets.md` says what the folder holds.

mod presets;
mod published;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use skyhum::formats::text;
use skyhum::{Error, Result};

/// A path inside the crate, and what belongs there.
type Derived = (String, Vec<u8>);

/// The folder of public data.
struct Sources(PathBuf);

impl Sources {
    fn read<T>(&self, name: &str, reader: fn(&str) -> Result<T>) -> Result<T> {
        let path = self.0.join(name);
        let value =
            std::fs::read(&path).map_err(Error::from).and_then(|bytes| reader(&text::decode(&bytes)?));
        value.map_err(|error| error.in_file(path.display().to_string()))
    }

    fn derive(&self) -> Result<Vec<Derived>> {
        Ok([published::files(self)?, presets::files(self)?].concat())
    }
}

fn in_crate(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn write_all(sources: &Sources) -> Result<()> {
    for (path, bytes) in sources.derive()? {
        std::fs::write(in_crate(&path), &bytes).map_err(|cause| Error::from(cause).in_file(&path))?;
        println!("{:>6} bytes  {path}", bytes.len());
    }
    Ok(())
}

fn main() -> ExitCode {
    let Ok([folder]) = <[_; 1]>::try_from(Vec::from_iter(std::env::args_os().skip(1))) else {
        eprintln!(
            "usage: cargo run --example derive -- FOLDER\nFOLDER holds isotropic/, noise/ and segments/"
        );
        return ExitCode::from(2);
    };
    match write_all(&Sources(folder.into())) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs SKYHUM_SHARED")]
fn shipped_files_are_what_the_public_data_give() {
    let shared = PathBuf::from(std::env::var_os("SKYHUM_SHARED").unwrap());
    let files = Sources(shared.join("data")).derive().unwrap();
    assert_eq!(files.len(), 22);
    for (path, bytes) in files {
        assert!(std::fs::read(in_crate(&path)).unwrap() == bytes, "{path} differs");
    }
}
