//! The reader and the extractor, on tapes that are built block by block without the writer.

#![cfg(feature = "tape")]

mod codes;
mod damage;
mod extraction;
mod growth;
mod guesses;
mod ibm;
mod losses;
mod quirks;
mod records;
mod structure;
mod tables;
mod tape;
mod volumes;
