//! Computing and verifying checksums.

use core::ops::Range;

use super::context::{Context, Position};
use super::fault::Fault;
use super::operand::{Operand, Term};
use super::report::Failed;

/// A CRC with its table.
pub type Crc = crc::Crc<u64>;

/// A way to compute a checksum.
#[derive(Clone, Copy)]
pub enum Sum<'s> {
    Crc(&'s Crc),
    Internet,
    Adler32,
    /// The sum of the bytes, modulo one more than this.
    Bytes(u64),
}

/// The checksum of a part.
#[derive(Clone, Copy)]
pub struct Checker<'s> {
    pub sum: Sum<'s>,
    /// What the checksum's own bytes count as.
    pub blank: u8,
    pub name: &'s str,
    pub over: &'s str,
}

impl Checker<'_> {
    /// The checksum of a range of a message's bytes. It lies at `own`, which may be in that range.
    #[inline]
    pub fn compute(&self, message: &[u8], over: Range<usize>, own: Range<usize>) -> u64 {
        let own =
            if over.start <= own.start && own.end <= over.end { own } else { over.end..over.end };
        let blanks = own.clone().map(|_| core::slice::from_ref(&self.blank));
        let pieces = [&message[over.start..own.start]]
            .into_iter()
            .chain(blanks)
            .chain([&message[own.end..over.end]]);
        match self.sum {
            Sum::Crc(crc) => {
                let mut digest = crc.digest();
                pieces.for_each(|piece| digest.update(piece));
                digest.finalize()
            }
            Sum::Adler32 => {
                let mut adler = adler2::Adler32::new();
                pieces.for_each(|piece| adler.write_slice(piece));
                adler.checksum().into()
            }
            Sum::Internet => {
                let weighted = pieces.flatten().zip([8, 0].into_iter().cycle());
                let mut sum: u64 = weighted.map(|(&byte, shift)| u64::from(byte) << shift).sum();
                while sum > 0xFFFF {
                    sum = (sum & 0xFFFF) + (sum >> 16);
                }
                sum ^ 0xFFFF
            }
            Sum::Bytes(largest) => {
                let sum: u64 = pieces.flatten().map(|&byte| u64::from(byte)).sum();
                largest.checked_add(1).map_or(sum, |modulus| sum % modulus)
            }
        }
    }
}

impl<'s> Checker<'s> {
    pub(crate) fn compare(&self, found: i128, computed: u64) -> Result<(), Fault<'s>> {
        let Self { name, over, .. } = *self;
        (found == computed.into()).then_some(()).ok_or(Fault::Checksum {
            name,
            over,
            found,
            computed,
        })
    }
}

impl Checker<'static> {
    /// Gives the right checksum, if `found` is wrong and is kept.
    #[inline]
    pub fn verify<'a>(
        &self,
        message: &'a [u8],
        context: &Context<'a, '_>,
        (over, own): (Range<usize>, Range<usize>),
        found: &impl Term,
    ) -> Result<Option<u64>, nom::Err<Failed>> {
        let is_known = context.mode.is_checked && !context.mode.keeps_checksums;
        let (Ok(found), false) = (found.operand().and_then(Operand::number), is_known) else {
            return Ok(None);
        };
        let computed = self.compute(message, over, own.clone());
        match self.compare(found, computed) {
            Ok(()) => Ok(None),
            Err(_) if context.mode.keeps_checksums => Ok(Some(computed)),
            Err(fault) => Err(message[own.start..].fail(context, &fault)),
        }
    }
}
