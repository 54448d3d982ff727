//! The labels and control words of magnetic tapes, generated from the built-in spec `labels`.
//!
//! They are read and written in KOI-8, which holds ASCII. A label in another code is translated
//! first.
//!
//! ```
//! use metka::Layout;
//! use metka::labels::{Hdr1, Hdr1View, Label};
//!
//! let header = Hdr1 { file_id: "WAGES".parse()?, sequence_number: 2, ..Hdr1::default() };
//! let mut bytes = header.to_bytes()?;
//! assert_eq!(Label::from_bytes(&bytes)?, Label::Hdr1(header));
//!
//! // One bad date does not cost the whole label.
//! bytes[Hdr1::CREATED.bytes()].copy_from_slice(b" 84999");
//! assert!(Hdr1::from_bytes(&bytes).is_err());
//! assert_eq!(Hdr1View::new(&bytes).file_id()?, "WAGES");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod standard;

metka_codegen::builtin_layouts!("labels");
