//! Results go to standard output, the rest to standard error.
//!
//! Both streams drop colour in a pipe and under `NO_COLOR`. Nothing here uses `println!`, which
//! panics on a closed pipe.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use anstyle::{AnsiColor, Style};
use metka::host::Printable;
use serde::Serialize;

pub(crate) const STRONG: Style = Style::new().bold();
pub(crate) const GOOD: Style = AnsiColor::Green.on_default().bold();
pub(crate) const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
pub(crate) const BAD: Style = AnsiColor::Red.on_default().bold();

/// Buffered standard output for a result. Flush it to detect a failed write.
///
/// A closed pipe is not an error here, so that `metka check tape | head` keeps its exit status.
pub(crate) fn stdout() -> impl Write {
    BufWriter::new(UntilClosed(anstream::stdout().lock()))
}

/// Buffered standard output for a stream, whose command should stop when the pipe closes.
pub(crate) fn stream() -> impl Write {
    BufWriter::new(anstream::stdout().lock())
}

/// Standard output for binary data. It does not strip bytes that look like colour codes.
pub(crate) fn bytes() -> impl Write {
    UntilClosed(io::stdout().lock())
}

struct UntilClosed<W>(W);

impl<W: Write> Write for UntilClosed<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_closed(self.0.write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        unless_closed(self.0.flush(), ())
    }
}

fn unless_closed<T>(result: io::Result<T>, otherwise: T) -> io::Result<T> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(otherwise),
        result => result,
    }
}

/// Prints a command's result as JSON.
pub(crate) fn json(value: &impl Serialize) -> io::Result<()> {
    let mut out = BufWriter::new(UntilClosed(io::stdout().lock()));
    serde_json::to_writer_pretty(EscapedJson(&mut out), value)?;
    writeln!(out)?;
    out.flush()
}

/// Passes the serializer's output to [`write_json`]. Each write holds whole characters.
struct EscapedJson<W>(W);

impl<W: Write> Write for EscapedJson<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        write_json(&mut self.0, str::from_utf8(bytes).map_err(io::Error::other)?)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Writes JSON text, escaping the controls that JSON allows raw but a terminal may obey.
pub(crate) fn write_json(out: &mut impl Write, json: &str) -> io::Result<()> {
    let mut written = 0;
    for (at, control) in json.char_indices().filter(|(_, c)| matches!(c, '\x7F'..='\u{9F}')) {
        write!(out, "{}\\u{:04x}", &json[written..at], u32::from(control))?;
        written = at + control.len_utf8();
    }
    out.write_all(&json.as_bytes()[written..])
}

pub(crate) fn error(message: impl Display) {
    remark(BAD, "error", message);
}

pub(crate) fn warning(message: impl Display) {
    remark(DOUBTFUL, "warning", message);
}

pub(crate) fn note(message: impl Display) {
    remark(STRONG, "note", message);
}

fn remark(style: Style, kind: &str, message: impl Display) {
    let message = message.to_string();
    // A diagnostic that quotes a source file brings its own heading.
    let message = message.strip_prefix("error: ").unwrap_or(&message);
    let lines: Vec<String> = message.lines().map(|line| Printable(line).to_string()).collect();
    // If standard error is closed, the failure cannot be reported.
    let _ = writeln!(anstream::stderr(), "{style}{kind}{style:#}: {}", lines.join("\n"));
}

pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
