//! A list that was not changed may be written as a copy of its bytes, which would test no writer.

use metka_example::gallery::{ar, cpio, dbf, elf64, gzip, pcap, png, segy, ustar, wav};

pub(crate) trait Unpack {
    /// Turns the message's main list into values, as an edit does.
    fn unpack(&mut self) {}
}

impl Unpack for elf64::Elf64<'_> {}
impl Unpack for gzip::Gzip<'_> {}

macro_rules! main_lists {
    ($($message:ty: $($part:ident).+;)*) => {$(
        impl Unpack for $message {
            fn unpack(&mut self) {
                self.$($part).+.to_mut().unwrap();
            }
        }
    )*};
}

main_lists! {
    ar::Ar<'_>: members;
    cpio::Cpio<'_>: entries;
    dbf::Dbf<'_>: records;
    pcap::Pcap<'_>: packets;
    png::Png<'_>: chunks;
    segy::Segy<'_>: file.traces;
    segy::SegyLittle<'_>: file.traces;
    ustar::Tar<'_>: members;
    wav::Wav<'_>: chunks;
}
