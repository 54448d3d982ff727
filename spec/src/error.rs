//! Mistakes in files that people type.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::{Source, spelling};

/// A mistake in a typed file: what is wrong, where, and how to mend it.
///
/// It displays as the message, then the file's name and the line with the place underlined.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Debug, Clone, PartialEq, Eq)]
struct Details {
    message: String,
    help: Option<String>,
    span: Option<Range<usize>>,
    source: Option<Arc<Source>>,
    /// The later mistakes in the same file.
    more: Vec<Error>,
}

/// The mistakes that have been found so far.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct Mistakes(Vec<Error>);

impl Mistakes {
    /// The most that are reported for one file.
    const MAX: usize = 100;

    /// Adds a mistake, unless it is known already, as one in a shared group may be.
    pub fn push(&mut self, error: Error) {
        if self.0.len() < Self::MAX && !self.0.contains(&error) {
            self.0.push(error);
        }
    }

    /// The value of an outcome, or `None` once its mistake has been added.
    pub fn note<T>(&mut self, outcome: Result<T, Error>) -> Option<T> {
        outcome.map_err(|error| self.push(error)).ok()
    }

    /// The value, if no mistake has been found.
    ///
    /// # Errors
    ///
    /// The first mistake in the file, which carries the others.
    pub fn finish<T>(mut self, value: Option<T>) -> Result<T, Error> {
        self.0.sort_by_key(|error| error.span().map(|span| span.start));
        let mut all = self.0.into_iter();
        let Some(mut first) = all.next() else {
            return value.ok_or_else(|| Error::new("the description is incomplete"));
        };
        first.0.more = all.collect();
        Err(first)
    }
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Details { message, help: None, span: None, source: None, more: Vec::new() }))
    }

    pub(crate) fn at(span: Range<usize>, message: impl Into<String>) -> Self {
        let mut error = Self::new(message);
        error.0.span = Some(span);
        error
    }

    pub(crate) fn in_source(mut self, source: &Source) -> Self {
        self.0.source = Some(Arc::new(source.clone()));
        for error in &mut self.0.more {
            error.0.source.clone_from(&self.0.source);
        }
        self
    }

    /// Rewords serde's message in TOML's terms, and suggests the key that was meant.
    pub(crate) fn from_toml(error: &toml::de::Error) -> Self {
        let text = error.message().trim_end();
        let unknown = |prefix: &str, noun: &str| {
            let (found, expected) = text.strip_prefix(prefix)?.split_once("`, ")?;
            let known = expected.split('`').skip(1).step_by(2);
            let message = format!("unknown {noun} `{found}`");
            Some(Self::new(message).with_help(spelling::advice(found, known)))
        };
        let mut restated = unknown("unknown field `", "key")
            .or_else(|| unknown("unknown variant `", "value"))
            .unwrap_or_else(|| Self::new(text.replace("missing field", "missing key")));
        restated.0.span = error.span();
        restated
    }

    /// Adds advice on how to mend the mistake.
    #[must_use]
    #[doc(hidden)]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// This mistake, then the other independent mistakes in the same file, up to 100 in all.
    pub fn all(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(&self.0.more)
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// How to mend it.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The place, as bytes of [`Source::text`].
    pub fn span(&self) -> Option<Range<usize>> {
        self.0.span.clone()
    }

    /// The line of the place, counted from 1.
    pub fn line(&self) -> Option<usize> {
        Some(self.0.source.as_ref()?.line(self.0.span.as_ref()?.start))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let message = without_controls(self.message());
        let help = self.help().map(without_controls);
        let (Some(source), Some(span)) = (&self.0.source, self.span()) else {
            f.write_str(&message)?;
            return help.map_or(Ok(()), |help| write!(f, "; {help}"));
        };
        let text = source.text();
        let span = text.floor_char_boundary(span.start)..text.ceil_char_boundary(span.end);
        let ((lines, columns), start) = (source.before, &text[..span.start]);
        let snippet = Snippet::source(text)
            .line_start(lines + 1)
            .path(source.name())
            .annotation(AnnotationKind::Primary.span(span));
        let report = Level::ERROR
            .no_name()
            .primary_title(message)
            .element(snippet)
            .elements(help.map(|help| Level::HELP.message(help)));
        let mut rendered = Renderer::plain().render(&[report]);
        if columns > 0 && !start.contains('\n') {
            // The renderer has no setting for the column at which an excerpt starts.
            let place = |before| format!(":{}:{}\n", lines + 1, before + start.chars().count() + 1);
            rendered = rendered.replacen(&place(0), &place(columns), 1);
        }
        f.write_str(&without_controls(&rendered))
    }
}

impl std::error::Error for Error {}

/// Replaces control characters, so that a file cannot send commands to the terminal.
fn without_controls(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{FFFD}")
}
