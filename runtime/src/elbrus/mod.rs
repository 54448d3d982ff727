//! The disk packs and device tables of the Elbrus-B.
