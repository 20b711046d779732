//! Every command keeps its flags, and each shell still completes them.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::frozen::{self, Program, assert_frozen};
use crate::sandbox::Sandbox;

/// The commands that the help lists, each with the flags that its own help lists.
fn commands(program: &Program) -> Value {
    let sandbox = Sandbox::new();
    let help = program.run(&sandbox, &["help"]);
    let lines =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    // A description that runs on is indented further.
    let names = lines.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let command = |name| (name, json!({"flags": flags(&program.run(&sandbox, &["help", name]))}));
    let commands = names.filter(|name| !["", "help"].contains(name)).map(command);
    commands.chain([("general", json!({"flags": flags(&help)}))]).collect()
}

fn flags(help: &str) -> BTreeSet<String> {
    let lines = help.lines().filter(|line| line.starts_with("  -") || line.starts_with("      --"));
    let words = lines.flat_map(|line| line.split_whitespace().take_while(|word| word.starts_with('-')));
    words.map(|flag| flag.trim_end_matches(',').to_owned()).collect()
}

#[test]
fn every_command_keeps_its_flags_and_every_shell_completes_them() {
    assert_frozen("flags.json", commands);
    let Value::Object(commands) = frozen::read("flags.json") else { panic!("flags.json is no object") };
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = Sandbox::new().succeeds(&["completions", shell]);
        // Fish spells `--out` as `-l out`.
        let script = script.replace(" -l ", " --");
        let words: BTreeSet<&str> = script.split(|c: char| !c.is_alphanumeric() && c != '-').collect();
        for (name, command) in commands.iter().filter(|(name, _)| *name != "general") {
            let flags = command["flags"].as_array().unwrap().iter().filter_map(Value::as_str);
            for word in flags.filter(|flag| flag.starts_with("--")).chain([name.as_str()]) {
                assert!(words.contains(word), "{shell} does not complete {word} of {name}");
            }
        }
    }
}
