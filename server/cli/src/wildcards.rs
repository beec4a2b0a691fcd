//! Expands `*.fsm` on Windows, whose shells leave that to each program.
//!
//! Only paths are expanded. In `--hide log*` and in an adapter's arguments, a `*` is not ours.

use std::ffi::OsString;
use std::path::Path;

use clap::{Arg, Command};
use glob::MatchOptions;

/// The words of a command line, with the files that match in place of each path that is a pattern.
pub(crate) fn expand(words: Vec<OsString>, mut program: Command) -> Vec<OsString> {
    program.build();
    let Some(command) = words.get(1).and_then(|name| program.find_subcommand(name)) else {
        return words;
    };
    let has_adapter = command.get_positionals().any(Arg::is_last_set);
    let mut words = words.into_iter();
    let mut expanded: Vec<_> = words.by_ref().take(2).collect();
    while let Some(word) = words.next() {
        match word.to_str() {
            Some("--") if has_adapter => expanded.extend([word].into_iter().chain(&mut words)),
            Some(flag) if flag.starts_with('-') => {
                let value = takes_value(command, flag).then(|| words.next()).flatten();
                expanded.extend([word].into_iter().chain(value));
            }
            _ => expanded.extend(matching_files(word)),
        }
    }
    expanded
}

/// Whether the word after this flag is its value.
fn takes_value(command: &Command, flag: &str) -> bool {
    command.get_opts().any(|option| {
        option.get_long().is_some_and(|long| flag == format!("--{long}"))
            || option.get_short().is_some_and(|short| flag == format!("-{short}"))
    })
}

/// A path that exists, such as `lock[1].fsm`, is no pattern. One that matches nothing stays too,
/// so that the error names it.
fn matching_files(path: OsString) -> Vec<OsString> {
    let options = MatchOptions { case_sensitive: false, ..MatchOptions::new() };
    let pattern = path.to_str().filter(|path| !Path::new(path).exists());
    let matches = pattern.and_then(|pattern| glob::glob_with(pattern, options).ok());
    let files: Vec<_> = matches.into_iter().flatten().flatten().map(OsString::from).collect();
    if files.is_empty() { vec![path] } else { files }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    /// In the command line, `@` stands for a folder that has a few files.
    fn expanded(line: &str) -> String {
        let folder = tempfile::tempdir().unwrap();
        for name in ["a.fsm", "B.FSM", "[a].fsm", "log1"] {
            std::fs::write(folder.path().join(name), "").unwrap();
        }
        let prefix = format!("{}{}", folder.path().display(), std::path::MAIN_SEPARATOR);
        let words = line.split(' ').map(|word| word.replace('@', &prefix).into()).collect();
        let words = super::expand(words, crate::Cli::command());
        words.join(" ".as_ref()).to_str().unwrap().replace(&prefix, "@")
    }

    #[test]
    fn paths_are_expanded() {
        assert_eq!(expanded("homing check @?.fsm"), "homing check @B.FSM @a.fsm");
        assert_eq!(
            expanded("homing fmt --check @a* -- @b*"),
            "homing fmt --check @a.fsm -- @B.FSM"
        );
        assert_eq!(
            expanded("homing test --hide @log* --restart @a* -- ls @log*"),
            "homing test --hide @log* --restart @a.fsm -- ls @log*"
        );
    }

    #[test]
    fn all_else_stays() {
        for line in [
            "homing",
            "homing nonsense @*",
            "homing check - @[a].fsm @*.dot @[ --hide=@log* --hide",
            "homing trace @a.fsm @log1 --hide @log*",
            "homing which @a.fsm @B.FSM -- adapter @* -- @*",
        ] {
            assert_eq!(expanded(line), line);
        }
    }
}
