//! The layout language of Metka, and its built-in descriptions.
