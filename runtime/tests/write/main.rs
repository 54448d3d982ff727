//! The blocking engine, the volume-set writer and conversion.

mod blocking;
mod causes;
mod conversion;
mod labels;
mod levels;
mod locks;
mod protection;
mod round_trip;
mod tape;
mod volumes;
