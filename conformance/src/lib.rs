//! Judges tapes and tape software against labelling levels 1–4.
