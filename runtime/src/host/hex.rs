use std::fmt;

/// Displays bytes as two lower-case hex digits each.
#[derive(Debug, Clone, Copy)]
pub struct Hex<'a>(pub &'a [u8]);

impl Hex<'_> {
    /// The digits as ASCII.
    pub fn digits(self) -> impl Iterator<Item = u8> {
        let digit = |nibble: u8| b"0123456789abcdef"[usize::from(nibble)];
        self.0.iter().flat_map(move |byte| [digit(byte >> 4), digit(byte & 0xF)])
    }
}

impl fmt::Display for Hex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.digits().map(char::from).collect::<String>())
    }
}
