use super::select_label::{LabelPair, Side};
use super::{Fault, Image};
use crate::elbrus::name::Name;
use crate::elbrus::words::PackLabel;
use crate::elbrus::{Error, Problem};

/// A pack with at least one sound label.
#[derive(Debug)]
pub struct Pack {
    pub(super) image: Image,
    pub(super) labels: LabelPair,
}

impl Pack {
    /// Reads and checks both labels. The first label is used, unless it is bad or the copy has all
    /// of its entries and more. [`check`](Self::check) lists what was wrong.
    ///
    /// # Errors
    ///
    /// The image is not a pack, is cut short, or has no sound label.
    pub fn open(mut image: Image) -> Result<Self, Error> {
        let labels = LabelPair::of(&mut image)?;
        Ok(Self { image, labels })
    }

    /// The name of the volume.
    pub fn name(&self) -> String {
        Name::from(self.label().name).to_string()
    }

    /// The fixed part of the label in use.
    pub fn label(&self) -> &PackLabel {
        &self.labels.current.fixed
    }

    /// Which label is in use.
    pub fn side(&self) -> Side {
        self.labels.side
    }

    /// Lists every broken invariant of either label, the differences between the two, and harmless
    /// oddities.
    pub fn check(&self) -> Vec<Problem> {
        self.labels.problems(&self.image)
    }

    /// Injects a fault.
    pub fn inject(&mut self, fault: Fault) {
        self.image.inject(fault);
    }

    /// Removes every injected fault.
    pub fn mend(&mut self) {
        self.image.mend();
    }

    /// Gives the image back.
    pub fn into_image(self) -> Image {
        self.image
    }
}
