use std::fmt::{self, Display, Write as _};

/// Displays untrusted text, and escapes every character that could control a terminal.
///
/// Width and alignment apply to the escaped text.
#[derive(Debug, Clone, Copy)]
pub struct Printable<T>(pub T);

impl<T: Display> Display for Printable<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut escaped = String::new();
        for c in self.0.to_string().chars() {
            if c.is_control() {
                write!(escaped, "\\x{:02X}", u32::from(c))?;
            } else if reorders_text(c) {
                write!(escaped, "{}", c.escape_unicode())?;
            } else {
                escaped.push(c);
            }
        }
        f.pad(&escaped)
    }
}

/// Whether `c` is a Unicode line separator or bidirectional override.
fn reorders_text(c: char) -> bool {
    matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

#[cfg(test)]
mod tests {
    use super::Printable;

    #[test]
    fn escapes_controls_and_keeps_letters() {
        let shown = Printable("\x1b[2JТОМ\n\u{9b}\u{202E}").to_string();
        assert_eq!(shown, r"\x1B[2JТОМ\x0A\x9B\u{202e}");
    }

    #[test]
    fn pads_the_escaped_text() {
        assert_eq!(format!("{:<6}|", Printable("\0")), r"\x00  |");
    }
}
