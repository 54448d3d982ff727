//! The containers and the drive.

mod containers;
mod damage;
mod detection;
mod images;
mod model;
mod motion;
mod wrapping;
