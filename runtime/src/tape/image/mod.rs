//! Tape images and their containers.
