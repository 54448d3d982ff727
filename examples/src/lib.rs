//! The header of an MPEG transport stream packet, described in two ways that give one codec,
//! and a gallery of file formats.

#![no_std]

pub mod gallery;

/// From a spec file.
pub mod from_spec {
    fixed::layouts!("formats/transport.toml");
}

/// From Rust types.
pub mod derived {
    use fixed::Layout;

    /// What follows the header.
    #[derive(Debug, Clone, Copy, PartialEq, Eq, Layout)]
    pub enum Contents {
        /// Only payload.
        Payload = 1,
        /// Only an adaptation field.
        Adaptation = 2,
        /// An adaptation field, then payload.
        Both = 3,
    }

    /// The first four bytes of a packet.
    #[derive(Debug, Clone, Copy, PartialEq, Eq, Layout)]
    #[layout(word = 32, numbering = "msb0", order = "big")]
    #[layout(field(name = "sync", bits = "0-7", const = 0x47))]
    pub struct Header {
        /// The packet has an error that was not corrected.
        #[field(bits = "8")]
        pub damaged: bool,
        /// A table or a frame starts in this packet.
        #[field(bits = "9")]
        pub starts_unit: bool,
        /// The packet matters more than others of its stream.
        #[field(bits = "10")]
        pub priority: bool,
        /// The stream that the packet belongs to.
        #[field(bits = "11-23", native = "PID")]
        pub stream: u16,
        /// Zero if the payload is in the clear.
        #[field(bits = "24-25")]
        pub scrambling: u8,
        /// What follows the header.
        #[field(bits = "26-27")]
        pub contents: Contents,
        /// Counts the packets of the stream that have payload.
        #[field(bits = "28-31")]
        pub counter: u8,
    }
}
