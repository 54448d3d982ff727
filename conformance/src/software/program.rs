//! A command line with placeholders.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use metka::tape::image::Container;

use super::failure::BadCommand;
use crate::Error;

/// The program under test, and how to call it.
#[derive(Debug, Clone)]
#[must_use]
pub struct Program {
    pub(super) text: String,
    words: Vec<String>,
    pub(super) timeout: Duration,
    pub(super) container: Container,
    pub(super) kept: Option<PathBuf>,
}

/// What a placeholder stands for: one argument or several.
pub(super) type Values<'a> = [(&'a str, Vec<OsString>)];

pub(super) fn one(value: impl Into<OsString>) -> Vec<OsString> {
    vec![value.into()]
}

pub(super) fn each(paths: &[PathBuf]) -> Vec<OsString> {
    paths.iter().map(OsString::from).collect()
}

impl Program {
    /// How long one run may take, unless [`Self::timeout`] says otherwise.
    pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

    /// Splits a command into words, honouring quotes and backslashes. No shell ever sees it.
    ///
    /// # Errors
    ///
    /// The command is empty, or a quote is not closed.
    pub fn parse(command: &str) -> Result<Self, Error> {
        let words = shlex::split(command).ok_or_else(|| BadCommand::OpenQuote(command.into()))?;
        if words.is_empty() {
            return Err(BadCommand::Empty.into());
        }
        let (timeout, container) = (Self::DEFAULT_TIMEOUT, Container::Simh);
        Ok(Self { text: command.into(), words, timeout, container, kept: None })
    }

    /// Stops a run that takes longer than this, and fails its case.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// The container of the tapes that it reads, or of the name that it writes to. SIMH by default.
    pub fn container(self, container: Container) -> Self {
        Self { container, ..self }
    }

    /// Keeps the input and the output of each failed case, under the case's name in this folder.
    pub fn keep_failures(self, folder: impl Into<PathBuf>) -> Self {
        Self { kept: Some(folder.into()), ..self }
    }

    pub(super) fn uses(&self, name: &str) -> bool {
        self.words.iter().flat_map(|word| placeholders(word)).any(|used| used == name)
    }

    /// Adds a placeholder as the last word, unless the command has it.
    pub(super) fn ending_with(mut self, name: &str) -> Self {
        if !self.uses(name) {
            self.words.push(format!("{{{name}}}"));
        }
        self
    }

    /// The words of one run. A word is repeated for each value of its placeholder.
    pub(super) fn arguments(&self, values: &Values<'_>) -> Result<Vec<OsString>, Error> {
        let mut arguments = Vec::new();
        for word in &self.words {
            let (mut starts, mut rest) = (vec![OsString::new()], word.as_str());
            for name in placeholders(word) {
                let known = values.iter().find(|(known, _)| *known == name);
                let (_, values) = known.ok_or_else(|| unknown(name, values))?;
                let before;
                (before, rest) = rest.split_once(&format!("{{{name}}}")).unwrap_or_default();
                let join = |start: &OsString, value| {
                    OsString::from_iter([start.as_os_str(), before.as_ref(), value])
                };
                starts = starts
                    .iter()
                    .flat_map(|start| {
                        values.iter().map(move |value| join(start, value.as_os_str()))
                    })
                    .collect();
            }
            for mut argument in starts {
                argument.push(rest);
                arguments.push(argument);
            }
        }
        Ok(arguments)
    }
}

/// The names in braces. Braces around anything but small letters, `-` and `_` are plain text.
fn placeholders(word: &str) -> impl Iterator<Item = &str> {
    let is_name = |name: &&str| {
        !name.is_empty()
            && name.bytes().all(|byte| byte.is_ascii_lowercase() || b"-_".contains(&byte))
    };
    word.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0)).filter(is_name)
}

fn unknown(name: &str, values: &Values<'_>) -> BadCommand {
    let known = values.iter().map(|(name, _)| format!("{{{name}}}")).collect();
    BadCommand::UnknownPlaceholder { name: name.into(), known }
}

#[cfg(test)]
mod tests {
    use super::{Program, one};

    fn arguments(command: &str) -> Result<Vec<String>, String> {
        let values = [("dir", one("a b;$(c){dir}")), ("volumes", vec!["1".into(), "2".into()])];
        let words = Program::parse(command).and_then(|program| program.arguments(&values));
        let words = words.map_err(|error| error.to_string())?;
        Ok(words.into_iter().map(|word| word.into_string().unwrap()).collect())
    }

    #[test]
    fn a_value_stays_one_argument_whatever_it_holds() {
        let words = arguments("'my reader' --to={dir}/ -i{volumes} {} {X}").unwrap();
        assert_eq!(words, ["my reader", "--to=a b;$(c){dir}/", "-i1", "-i2", "{}", "{X}"]);
    }

    #[test]
    fn mistakes_are_named() {
        assert_eq!(
            arguments("r {volume}").unwrap_err(),
            "unknown placeholder {volume} in the command; use {dir}, {volumes}"
        );
        assert!(arguments("r {record_length}").unwrap_err().contains("unknown placeholder"));
        assert!(arguments("r 'a").unwrap_err().contains("quote"));
        assert!(arguments(" ").unwrap_err().contains("empty"));
    }
}
