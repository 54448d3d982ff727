//! Well-known file formats, each from its spec in `formats/`.

// This includes the lints that the workspace allows: generated code needs no exception.
#![warn(clippy::pedantic)]

/// ar archives.
pub mod ar {
    fixed::layouts!("formats/ar.toml");
}

/// cpio archives.
pub mod cpio {
    fixed::layouts!("formats/cpio.toml");
}

/// dBASE tables.
pub mod dbf {
    fixed::layouts!("formats/dbf.toml");
}

/// 64-bit ELF files.
pub mod elf64 {
    fixed::layouts!("formats/elf64.toml");
}

/// gzip files.
pub mod gzip {
    fixed::layouts!("formats/gzip.toml");
}

/// Packet captures.
pub mod pcap {
    fixed::layouts!("formats/pcap.toml");
}

/// PNG images.
pub mod png {
    fixed::layouts!("formats/png.toml");
}

/// SEG-Y seismic data.
pub mod segy {
    fixed::layouts!("formats/segy.toml");
}

/// tar archives.
pub mod ustar {
    fixed::layouts!("formats/ustar.toml");
}

/// WAVE sound.
pub mod wav {
    fixed::layouts!("formats/wav.toml");
}
