//! Cuts a stream into records of a layout's size.

use std::io::{self, BufRead, Read};

use anyhow::bail;
use metka::Code;
use metka::host::{LineFault, LineRemark, RecordLines};
use metka::interpret::Codec;
use metka::tape::write::TextEncoding;
use metka_spec::counted;

use crate::output;

const LINE_ENDS: [&[u8]; 2] = [b"\r\n", b"\n"];

pub(super) enum Records<R> {
    /// Records end to end, with the offset of the next.
    Fixed(R, u64),
    Lines(Box<RecordLines<R>>),
}

pub(super) struct Record {
    pub(super) offset: u64,
    /// As many as the layout takes, or else what is wrong.
    pub(super) bytes: Result<Vec<u8>, String>,
    /// The same in KOI-8, for a line with Cyrillic that ASCII cannot hold.
    pub(super) in_koi8: Option<Vec<u8>>,
}

fn code_of(codec: &Codec) -> Code {
    codec.code().unwrap_or(Code::Ascii)
}

impl Record {
    /// Changes to its bytes in KOI-8, if it has them and `codec` cannot read the others.
    pub(super) fn change_to_koi8(&mut self, codec: &Codec) -> bool {
        let is_sound =
            |bytes: &Vec<u8>| codec.decode(bytes).is_ok_and(|it| it.errors().next().is_none());
        let bytes = self.in_koi8.take_if(|_| !self.bytes.as_ref().is_ok_and(is_sound));
        bytes.map(|bytes| self.bytes = Ok(bytes)).is_some()
    }
}

impl<R: BufRead> Records<R> {
    pub(super) fn lines(
        input: R,
        offset: u64,
        codec: &Codec,
        encoding: Option<TextEncoding>,
    ) -> io::Result<Self> {
        let lines = RecordLines::new(input, offset, (codec.size(), code_of(codec)), encoding)?;
        Ok(Self::Lines(Box::new(lines)))
    }

    pub(super) fn next(&mut self, codec: &Codec, is_first: bool) -> io::Result<Option<Record>> {
        let takes = || format!("{} takes {}", codec.name(), counted(codec.size(), "byte"));
        match self {
            Self::Fixed(input, next) => {
                let (offset, size, mut bytes) = (*next, codec.size(), Vec::new());
                let count = input.by_ref().take(size as u64).read_to_end(&mut bytes)?;
                *next += count as u64;
                // A record that was typed or echoed brings a line end with it.
                if count == 0
                    || (!is_first && count < size && LINE_ENDS.contains(&bytes.as_slice()))
                {
                    return Ok(None);
                }
                let cut = || format!("{}, but the input ends after {count}", takes());
                let bytes = (count == size).then_some(bytes).ok_or_else(cut);
                Ok(Some(Record { offset, bytes, in_koi8: None }))
            }
            Self::Lines(lines) => Ok(lines.next_line()?.map(|line| Record {
                offset: line.offset,
                in_koi8: line.in_koi8,
                bytes: line.record.map_err(|fault| match fault {
                    LineFault::TooLong => format!("{}, but the line is longer", takes()),
                    LineFault::Malformed(encoding) => {
                        format!(
                            "the line is not in {encoding}; use --encoding to name its encoding"
                        )
                    }
                    LineFault::Lacking(c) => format!(
                        "the code {} has no \"{c}\" (U+{:04X}); use --code to name another",
                        code_of(codec),
                        u32::from(c)
                    ),
                }),
            })),
        }
    }

    /// Tells what has been found out about the encoding of the input called `name`.
    pub(super) fn report_encoding(&mut self, codec: &Codec, name: &str) -> anyhow::Result<()> {
        let Self::Lines(lines) = self else { return Ok(()) };
        let code = code_of(codec);
        match lines.take_remark() {
            None => {}
            Some(LineRemark::NotUtf8) => output::warning(format_args!(
                "{name} is not UTF-8, so its bytes are taken to be in {code}; use --encoding if they are not"
            )),
            Some(LineRemark::AlsoUtf8(named)) => output::warning(format_args!(
                "{name} is valid UTF-8, but is read as {named}; leave out --encoding if it is UTF-8"
            )),
            Some(LineRemark::Legacy(likely)) => bail!(
                "{name} is not UTF-8, and seems to be Russian in {likely}, not in {code}; \
                 use --encoding {likely}, or --encoding koi8-r if this is wrong"
            ),
        }
        Ok(())
    }

    /// Whether a line ends where the next of fixed records would start.
    pub(super) fn at_line_end(&mut self) -> io::Result<bool> {
        let Self::Fixed(input, _) = self else { return Ok(false) };
        let ahead = input.fill_buf()?;
        Ok(LINE_ENDS.iter().any(|end| ahead.starts_with(end) && ahead.len() > end.len()))
    }
}
