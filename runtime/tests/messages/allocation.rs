//! Reading, iterating and writing to a slice allocate nothing.

use std::fmt::{self, Debug, Write};
use std::hint::black_box;

use allocation_counter::measure;
use metka::Message;
use metka::message::List;

use crate::made_up::*;
use crate::samples::*;

struct Discard;

impl Write for Discard {
    fn write_str(&mut self, _: &str) -> fmt::Result {
        Ok(())
    }
}

/// The allocations for the sample, and for each start of it. Printing visits every element.
fn allocations<'a, M: Message<'a> + Debug>(sample: &'a [u8]) -> u64 {
    let all = measure(|| {
        let (message, mut buffer) = (M::from_bytes(sample).unwrap(), [0; 64]);
        let size = message.write(&mut buffer).unwrap();
        assert_eq!(&buffer[..size], sample);
        write!(Discard, "{}", message.write(&mut []).unwrap_err()).unwrap();
        for start in (0..=sample.len()).map(|end| &sample[..end]) {
            let outcomes = (M::parse(start), M::parse_streaming(start));
            write!(Discard, "{outcomes:?} {:?}", M::from_bytes_lenient(start)).unwrap();
        }
    });
    all.count_total
}

#[test]
fn allocations_are_counted() {
    assert_eq!(measure(|| drop(black_box(Box::new(1)))).count_total, 1);
}

#[test]
fn a_message_that_was_read_needs_none() {
    assert_eq!(allocations::<File<'_>>(FILE), 0);
    assert_eq!(allocations::<Packet<'_>>(PACKET), 0);
    assert_eq!(allocations::<Ordered<'_>>(ORDERED), 0);
    assert_eq!(allocations::<Numbers<'_>>(NUMBERS), 0);
    assert_eq!(allocations::<Session<'_>>(SESSION), 0);
    assert_eq!(allocations::<Tree<'_>>(TREE), 0);
    assert_eq!(allocations::<Table<'_>>(TABLE), 0);
}

#[test]
fn iterators_and_views_need_none() {
    let all = measure(|| {
        let (file, ordered) = (File::from_bytes(FILE).unwrap(), Ordered::from_bytes(ORDERED));
        assert_eq!((file.chunks.iter().count(), file.chunks.lenient().count()), (4, 4));
        assert_eq!(ordered.unwrap().all.get().unwrap().iter().count(), 3);
    });
    assert_eq!(all.count_total, 0);
}

#[test]
fn a_new_message_needs_none() {
    let all = measure(|| {
        let chunks = [Chunk::new("NO".parse().unwrap(), Note::new("k", "café"))];
        assert_eq!(File::new(List::from(&chunks)).write(&mut [0; 64]), Ok(13));
    });
    assert_eq!(all.count_total, 0);
}
