//! The frames of images and the blocks of records, generated from the built-in spec `frames`.

use crate::labels::{IbmBlockDescriptor, IbmSegmentDescriptor, RecordLength, SegmentControl};

metka_codegen::builtin_layouts!("frames");
