//! `skyhum fetch`, always against a server that the test starts on loopback.

mod authority;
mod certificates;
// skyhum never asks a proxy for 127.0.0.1, and macOS has no second address on its loopback.
#[cfg(not(target_os = "macos"))]
mod proxies;
#[cfg(not(target_os = "macos"))]
mod proxy_server;
mod server;

use std::process::{Command, Output};

use self::server::Fault::{Answer, Corrupt, Cut, IgnoreRange, Stall, WrongRange};
use self::server::{Fault, Server};
use crate::sandbox::{Sandbox, words};

const DATA_SETS: [&str; 5] = ["O1_H1L1", "O2_H1L1", "O3_H1L1", "O3_H1V1", "O3_L1V1"];
const FILE: &str = "data/IGWN-FoldedData-v1-O3_H1L1_compressed.hdf5";

fn name(data_set: &str) -> String {
    format!("IGWN-FoldedData-v1-{data_set}_compressed.hdf5")
}

fn contents(data_set: &str) -> Vec<u8> {
    (0..50_000).flat_map(|count| format!("{data_set}{count}").into_bytes()).collect()
}

fn release() -> Vec<(String, Vec<u8>)> {
    DATA_SETS.map(|data_set| (name(data_set), contents(data_set))).into()
}

fn command(server: &Server, options: &str) -> String {
    format!("fetch --url {} --record 7 --out data --retry-wait 0.001 {options}", server.url)
}

/// Runs the program with `variables` in place of this machine's proxies and certificate files.
fn run(sandbox: &Sandbox, line: &str, variables: &[(&str, &str)]) -> Output {
    let mut program = Command::new(env!("CARGO_BIN_EXE_skyhum"));
    for name in ["ALL_PROXY", "HTTPS_PROXY", "HTTP_PROXY", "NO_PROXY", "SSL_CERT_FILE", "SSL_CERT_DIR"] {
        program.env_remove(name).env_remove(name.to_lowercase());
    }
    program.envs(variables.iter().copied()).args(words(line)).current_dir(sandbox.path("")).output().unwrap()
}

#[track_caller]
fn printed_by_success(output: Output) -> String {
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
fn fetch(sandbox: &Sandbox, server: &Server, options: &str) -> String {
    printed_by_success(run(sandbox, &command(server, options), &[]))
}

/// Fetches one file with these variables, checks it, and removes it.
#[track_caller]
fn assert_arrives(sandbox: &Sandbox, server: &Server, variables: &[(&str, &str)]) {
    printed_by_success(run(sandbox, &command(server, "O3_H1L1"), variables));
    assert!(sandbox.read(FILE) == contents("O3_H1L1"));
    std::fs::remove_file(sandbox.path(FILE)).unwrap();
}

#[track_caller]
fn assert_failed(output: &Output, cause: &str) {
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(1) && message.contains(cause), "{message}");
}

#[track_caller]
fn assert_failed_at_once(output: &Output, cause: &str) {
    assert_failed(output, cause);
    assert!(!String::from_utf8_lossy(&output.stdout).contains("trying again"), "{output:?}");
}

/// Fetches one file through `faults`, checks it, and returns where each request started and what was printed.
#[track_caller]
fn survives(faults: &[Fault], options: &str) -> (Vec<usize>, String) {
    let (sandbox, server) = (Sandbox::new(), Server::start(release(), faults));
    let printed = fetch(&sandbox, &server, &format!("o3_h1l1 {options}"));
    assert!(sandbox.read(FILE) == contents("O3_H1L1") && sandbox.files().len() == 2);
    (server.starts(), printed)
}

#[test]
fn the_five_files_arrive_once_and_no_other_does() {
    let others = ["README.md".to_owned(), format!("../{}", name("O1_H1L1"))].map(|name| (name, vec![1]));
    let (sandbox, server) = (Sandbox::new(), Server::start([others.into(), release()].concat(), &[]));
    assert_eq!(fetch(&sandbox, &server, "--dry-run").matches("Would download 588.89 kB").count(), 5);
    assert!(sandbox.files().is_empty());
    fetch(&sandbox, &server, "");
    assert!(DATA_SETS.iter().all(|each| sandbox.read(&format!("data/{}", name(each))) == contents(each)));
    assert_eq!(fetch(&sandbox, &server, "").matches("there already").count(), 5);
    assert_eq!((sandbox.files().len(), server.starts().len()), (6, 5));
}

#[test]
fn a_cut_or_silent_connection_goes_on_where_it_stopped() {
    assert_eq!(survives(&[Cut(1000), Cut(500), Cut(300_000)], "--retries 1").0, [0, 1000, 1500, 301_500]);
    assert_eq!(survives(&[Stall(700)], "--timeout 1").0[..2], [0, 700]);
    assert_eq!(survives(&[Cut(1000), Answer("200 OK")], "").0, [0, 1000, 1000]);
}

#[test]
fn a_server_that_ignores_or_mistakes_ranges_still_gives_the_file() {
    assert_eq!(survives(&[Cut(1000), IgnoreRange], "").0, [0, 1000]);
    assert_eq!(survives(&[Cut(1000), WrongRange], "").0, [0, 1000, 0]);
    assert_eq!(survives(&[Cut(1000), Answer("416 Range Not Satisfiable")], "").0, [0, 1000, 0]);
}

#[test]
fn a_redirect_keeps_the_range_and_a_circle_of_them_ends() {
    for location in ["/files/2", "2", "../files/2"] {
        assert_eq!(survives(&[Cut(1000), Fault::redirect(location)], "").0, [0, 1000, 1000]);
    }
    let server = Server::start(release(), &[Fault::redirect("/files/0"); 11]);
    assert_failed_at_once(&run(&Sandbox::new(), &command(&server, ""), &[]), "redirects more than 10 times");
}

#[test]
fn every_request_says_what_skyhum_is() {
    let server = Server::start(release(), &[]);
    assert_arrives(&Sandbox::new(), &server, &[]);
    let start = format!("user-agent: skyhum/{} (maps the gravitational-wave", env!("CARGO_PKG_VERSION"));
    let says_it = |request: &&Vec<String>| request.iter().any(|line| line.starts_with(&start));
    assert_eq!(server.requests().iter().filter(says_it).count(), 2);
}

#[test]
fn a_busy_server_gets_the_wait_that_it_asks_for() {
    let (starts, printed) =
        survives(&[Answer("429 Too Many Requests\r\nRetry-After: 1"), Answer("503 Busy")], "");
    assert!(
        starts.len() == 3 && printed.contains("429 Too Many Requests; trying again in 1.0 s"),
        "{printed}"
    );
    let server = Server::start(release(), &[Answer("429 Too Many Requests\r\nRetry-After: 86400")]);
    assert_failed(&run(&Sandbox::new(), &command(&server, ""), &[]), "a wait of 86400 s");
}

#[test]
fn a_run_that_gives_up_leaves_its_part_for_the_next() {
    let (sandbox, server) = (Sandbox::new(), Server::start(release(), &[Cut(1000), Cut(0), Cut(0)]));
    assert_failed(&run(&sandbox, &command(&server, "O3_H1L1 --retries 2"), &[]), "gave up after 2 retries");
    assert!(!sandbox.path(FILE).exists());
    fetch(&sandbox, &server, "O3_H1L1");
    assert!(sandbox.read(FILE) == contents("O3_H1L1"));
    assert_eq!(server.starts(), [0, 1000, 1000, 1000]);
}

#[test]
fn a_wrong_checksum_gets_one_more_try_and_never_the_files_name() {
    assert_eq!(survives(&[Corrupt], "").0, [0, 0]);
    let (sandbox, server) = (Sandbox::new(), Server::start(release(), &[Corrupt, Corrupt]));
    assert_failed(&run(&sandbox, &command(&server, ""), &[]), "MD5 checksum");
    assert_eq!(sandbox.files(), [std::path::Path::new("data")]);
}

#[test]
fn another_record_or_a_name_with_a_path_is_refused() {
    let sandbox = Sandbox::new();
    let renamed = release().into_iter().map(|(name, bytes)| (format!("../{name}"), bytes)).collect();
    for files in [vec![("cats.csv".to_owned(), vec![1])], renamed] {
        let server = Server::start(files, &[]);
        assert_failed(&run(&sandbox, &command(&server, ""), &[]), "has no IGWN-FoldedData-v1-O1_H1L1");
        assert_failed(&run(&sandbox, &format!("fetch --url {} --record 8", server.url), &[]), "404");
        assert!(server.starts().is_empty() && sandbox.files().is_empty());
    }
}

#[test]
fn a_file_of_the_users_is_replaced_only_by_force() {
    let (sandbox, server) = (Sandbox::new(), Server::start(release(), &[]));
    sandbox.write(FILE, "mine");
    assert_failed(&run(&sandbox, &command(&server, "O3_H1L1"), &[]), "--force");
    assert!(sandbox.read(FILE) == b"mine" && sandbox.files().len() == 2);
    fetch(&sandbox, &server, "O3_H1L1 --force");
    assert!(sandbox.read(FILE) == contents("O3_H1L1"));
}

#[test]
fn a_download_is_digested_as_skyhum_digest_does_it_and_may_be_discarded() {
    let folded = include_bytes!("../../samples/folded_v1.hdf5");
    let (sandbox, server) = (Sandbox::new(), Server::start(vec![(name("O3_H1L1"), folded.to_vec())], &[]));
    for _ in 0..2 {
        fetch(&sandbox, &server, "O3_H1L1 --digest digests --discard");
    }
    assert!(!sandbox.path(FILE).exists() && server.starts().len() == 1);
    sandbox.write(FILE, folded);
    sandbox.succeeds(&["digest", FILE, "--out", "direct"]);
    assert!(sandbox.read("digests/O3_H1L1.skyhum") == sandbox.read("direct/O3_H1L1.skyhum"));
}
