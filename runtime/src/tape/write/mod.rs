//! Writing volume sets.
