//! A simulated tape drive.
