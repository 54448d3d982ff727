//! The words, disk packs and device tables of the Elbrus-B.

#![cfg(feature = "elbrus")]

mod catalogue;
mod checking;
mod devices;
mod dumps;
mod files;
mod interruption;
mod label;
mod orders;
mod pack_model;
mod packs;
mod partitions;
mod scenarios;
mod site;
mod table_model;
mod tracks;
mod words;
