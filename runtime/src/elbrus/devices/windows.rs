//! The windows of a terminal, which form a ring through `СЛЕД_ОКНО` in the order of their numbers.

use std::ops::RangeInclusive;

use super::entry::{Ownership, Window};
use super::tables::address_number;
use super::{Supervisor, Tables};
use crate::elbrus::Error;
use crate::elbrus::error::refuse;
use crate::elbrus::words::{DeviceEntry, DeviceType, DisplayWindowEntry, TerminalWindowEntry};

pub(super) const WINDOWS: RangeInclusive<u8> = 1..=7;

impl Supervisor {
    /// Connects a terminal or display to its window with this number, or else to the next in the
    /// ring. Returns the window's system number, which is now `ТЕК_ОКНО`.
    ///
    /// # Errors
    ///
    /// The device is blocked, or has no such window.
    pub fn switch_window(&mut self, terminal: u16, window: Option<u8>) -> Result<u16, Error> {
        self.tables.require_unblocked(terminal)?;
        let ring = self.tables.ring(terminal)?;
        let chosen = match window {
            Some(number) => ring.iter().find(|(_, window)| window.number == number).map(|x| x.0),
            None => ring.first().map(|(_, current)| current.next),
        };
        let Some(chosen) = chosen else {
            let which = window.map_or("windows".to_owned(), |number| format!("window {number}"));
            refuse!(NotFound, "{} has no {which}", self.tables.title(terminal));
        };
        self.tables.connect(terminal, chosen)?;
        Ok(chosen)
    }
}

impl Tables {
    /// The windows of a terminal with their system numbers, from the current one on.
    pub(super) fn ring(&self, terminal: u16) -> Result<Vec<(u16, Window)>, Error> {
        let entry = self.known(terminal)?;
        let Some(current) = entry.current_window() else {
            refuse!(NotFound, "{} is not a terminal or display", self.title(terminal));
        };
        let mut ring: Vec<(u16, Window)> = Vec::new();
        let mut next = current;
        while next != current || (ring.is_empty() && current != 0) {
            let own =
                self.device(next).filter(|own| own.kind().map(DeviceType::real) == entry.kind());
            let window = own.and_then(|own| own.window());
            let flaw = match window.filter(|window| entry.addresses() == [window.address]) {
                None => "which is not one of its windows",
                Some(_) if ring.iter().any(|&(seen, _)| seen == next) => {
                    "and never back to the current window"
                }
                Some(window) if ring.iter().any(|(_, seen)| seen.number == window.number) => {
                    "whose ОКНО an earlier window has"
                }
                Some(window) if !WINDOWS.contains(&window.number) => "whose ОКНО is 0",
                Some(window) => {
                    ring.push((next, window));
                    next = window.next;
                    continue;
                }
            };
            let link = ring
                .last()
                .map_or("ТЕК_ОКНО".to_owned(), |(n, _)| format!("СЛЕД_ОКНО of {n}"));
            refuse!(
                Damaged,
                "the ring of windows of ТУС {terminal} is broken: {link} leads to {next}, {flaw}"
            );
        }
        Ok(ring)
    }

    pub(super) fn free_window(&self, terminal: u16) -> Result<u8, Error> {
        let ring = self.ring(terminal)?;
        match WINDOWS.into_iter().find(|&number| ring.iter().all(|(_, x)| x.number != number)) {
            Some(number) => Ok(number),
            None => {
                refuse!(Busy, "{} already has all {} windows", self.title(terminal), WINDOWS.end())
            }
        }
    }

    pub(super) fn open_window(
        &mut self,
        terminal: u16,
        ownership: Ownership,
    ) -> Result<u16, Error> {
        let (real, ring) = (self.known(terminal)?, self.ring(terminal)?);
        let (own, number) = (self.free_virtual()?, self.free_window(terminal)?);
        // Insert after the window with the highest number below the new one, or else after the
        // highest of all.
        let before = ring.iter().max_by_key(|(_, other)| (other.number < number, other.number));
        let next = before.map_or(own, |(_, before)| before.next);
        let entry = match real {
            DeviceEntry::DisplayEntry(_) => {
                DeviceEntry::DisplayWindowEntry(DisplayWindowEntry::default())
            }
            _ => DeviceEntry::TerminalWindowEntry(TerminalWindowEntry::default()),
        };
        let window = Window { address: real.addresses()[0], number, next };
        self.set_device(own, Some(&entry.with_ownership(ownership).with_window(window)))?;
        match before {
            Some(&before) => self.link(before, own)?,
            None => self.connect(terminal, own)?,
        }
        Ok(own)
    }

    pub(super) fn close_window(&mut self, own: u16, window: Window) -> Result<(), Error> {
        let terminal = self.terminal_of(window)?;
        if let Some(before) = self.ring(terminal)?.into_iter().find(|(_, x)| x.next == own) {
            self.link(before, window.next)?;
        }
        self.connect(terminal, if window.next == own { 0 } else { window.next })?;
        self.set_device(own, None)
    }

    pub(super) fn terminal_of(&self, window: Window) -> Result<u16, Error> {
        Ok(self.number_at(address_number(window.address)?))
    }

    fn link(&mut self, (from, window): (u16, Window), next: u16) -> Result<(), Error> {
        self.set_device(from, Some(&self.known(from)?.with_window(Window { next, ..window })))
    }

    fn connect(&mut self, terminal: u16, window: u16) -> Result<(), Error> {
        self.set_device(terminal, Some(&self.known(terminal)?.with_current_window(window)))
    }
}
