//! The rules, the kit and the reports, through the public interface.

mod archive;
mod cascades;
mod readings;
mod rules;
mod samples;
mod tape;
