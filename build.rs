//! Sets `cfg(shared_data)` when `SKYHUM_SHARED` names the folder of reference data, so that the tests
//! which need it are reported as ignored, not as passed, without it.

fn main() {
    println!("cargo::rerun-if-env-changed=SKYHUM_SHARED");
    println!("cargo::rustc-check-cfg=cfg(shared_data)");
    if std::env::var_os("SKYHUM_SHARED").is_some_and(|folder| !folder.is_empty()) {
        println!("cargo::rustc-cfg=shared_data");
    }
}
