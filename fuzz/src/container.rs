//! Reads arbitrary bytes as each container, and with container detection.

use metka::tape::drive::{Drive, Object, ObjectKind};
use metka::tape::image::{Container, Image};

const CONTAINERS: [Container; 5] =
    [Container::Simh, Container::E11, Container::Tpc, Container::Aws, Container::Het];

/// Checks that the objects cover the image without gaps, and are the same when read backward.
pub fn run(data: &[u8]) {
    let image = Image::memory("fuzz", data);
    let declared = CONTAINERS.map(|container| image.clone().container(container));
    for image in declared.iter().chain([&image]) {
        let Ok(mut drive) = image.mount() else { continue };
        let objects = objects(&mut drive);
        assert!(objects.array_windows().all(|[(one, _), (next, _)]| one.end == next.offset));
        for (object, length) in objects.iter().rev().take(8) {
            let again = drive.read_backward().expect("memory can be read");
            assert_eq!((object, *length), (&again, drive.block().len()));
        }
    }
}

fn objects(drive: &mut Drive) -> Vec<(Object, usize)> {
    let mut objects = Vec::new();
    loop {
        let object = drive.read().expect("memory can be read");
        match object.kind {
            ObjectKind::End => return objects,
            ObjectKind::Block { length, .. } => assert_eq!(length, Some(drive.block().len())),
            _ => {}
        }
        objects.push((object, drive.block().len()));
    }
}
