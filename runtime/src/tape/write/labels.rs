//! The header and trailer groups of a file.

use super::labelling::{Labelling, Recorded};
use super::setting::InvalidSetting;
use super::shape::BlockShape;
use super::{Error, Generation, NewFile};
use crate::labels::{
    DecHdr2ViewMut, Eof1, Eov1, Hdr1, Hdr2, HdrN, IbmBlockAttribute, IbmHdr1, IbmHdr2,
    IbmRecordFormat, RecordFormat, Uhl, Utl,
};
use crate::tape::vendor_markers::{DEC_BINARY, IBM_BINARY, METKA};
use crate::{Date, Field, Layout, Standard, Text};

#[derive(Debug, Clone, Copy)]
pub(super) enum Group {
    Header,
    EndOfVolume,
    EndOfFile,
}

/// The labels in the header of a file's first section. All other groups are derived from them.
#[derive(Debug)]
pub(super) struct FileLabels {
    first: Hdr1,
    second: Option<Second>,
    further: Vec<HdrN>,
    user_header: Vec<Recorded>,
    user_trailer: Vec<Recorded>,
}

#[derive(Debug)]
enum Second {
    Iso(Hdr2),
    Ibm(IbmHdr2),
}

impl FileLabels {
    pub(super) fn new(
        labelling: &Labelling,
        file: &NewFile,
        shape: &BlockShape,
        set_id: &str,
        number: u32,
    ) -> Result<Self, Error> {
        if !file.has_second_labels() && !file.system_labels.is_empty() {
            return Err(InvalidSetting::Hdr3WithoutHdr2.into());
        }
        let numbers = labelling.numbers('3', file.system_labels.len(), "HDR")?;
        let further = numbers.into_iter().zip(&file.system_labels).map(|(number, contents)| {
            Ok(HdrN { number, contents: labelling.text("system label", contents)? })
        });
        let user = |&(number, ref contents): &(char, String), in_header: bool| {
            let number = labelling.character("number of a user label", number)?;
            let contents = labelling.text("user label", contents)?;
            if in_header {
                labelling.record(&Uhl { number, contents })
            } else {
                labelling.record(&Utl { number, contents })
            }
        };
        Ok(Self {
            first: first(labelling, file, set_id, number)?,
            second: file.has_second_labels().then(|| second(labelling, file, shape)).transpose()?,
            further: further.collect::<Result<_, Error>>()?,
            user_header: file
                .header_labels
                .iter()
                .map(|it| user(it, true))
                .collect::<Result<_, _>>()?,
            user_trailer: file
                .trailer_labels
                .iter()
                .map(|it| user(it, false))
                .collect::<Result<_, _>>()?,
        })
    }

    /// Builds a label group for section number `section`, which has `blocks` data blocks so far.
    pub(super) fn group(
        &self,
        labelling: &Labelling,
        group: Group,
        section: usize,
        blocks: usize,
    ) -> Result<Vec<Recorded>, Error> {
        // GOST 4.6, 4.8.1: a trailer label differs from its header in the identifier and the count.
        let first = Hdr1 {
            section_number: number(&Hdr1::SECTION_NUMBER, section)?,
            block_count: number(&Hdr1::BLOCK_COUNT, blocks)?,
            ..self.first
        };
        let mut labels = Vec::new();
        if let Some(Second::Ibm(second)) = self.second {
            let position = labelling.character("position", if section == 1 { '0' } else { '1' })?;
            labels.push(labelling.record(&ibm_first(first))?);
            labels.push(labelling.record(&IbmHdr2 { position, ..second })?);
        } else {
            labels.push(labelling.record(&first)?);
        }
        if let Some(Second::Iso(second)) = &self.second {
            labels.push(labelling.record(second)?);
        }
        for label in &self.further {
            labels.push(labelling.record(label)?);
        }
        let (identifier, user) = match group {
            Group::Header => (labelling.record(&Hdr1::default())?, &self.user_header),
            Group::EndOfVolume => (labelling.record(&Eov1::default())?, &self.user_trailer),
            Group::EndOfFile => (labelling.record(&Eof1::default())?, &self.user_trailer),
        };
        let columns = Hdr1::IDENTIFIER.bytes();
        for label in &mut labels {
            label[columns.clone()].copy_from_slice(&identifier[columns.clone()]);
        }
        labels.extend(user);
        Ok(labels)
    }
}

fn first(
    labelling: &Labelling,
    file: &NewFile,
    set_id: &str,
    sequence: u32,
) -> Result<Hdr1, Error> {
    let generation = file.generation.unwrap_or(Generation::FIRST);
    if generation.number == 0 {
        return Err(InvalidSetting::ZeroGeneration.into());
    }
    let today = labelling.fills(&Hdr1::CREATED).then_some(labelling.today);
    let system = file.system_code.clone().or_else(|| labelling.system_code_for_text());
    let own = if labelling.fills(&Hdr1::SYSTEM_CODE) { METKA } else { "" };
    let unrestricted = if labelling.standard == Standard::Ibm { '0' } else { ' ' };
    let accessibility = file.accessibility.filter(|&mark| mark != ' ').unwrap_or(unrestricted);
    Ok(Hdr1 {
        file_id: labelling.name("file identifier", &file.name)?,
        file_set_id: labelling.text("file set identifier", set_id)?,
        section_number: 1,
        sequence_number: number(&Hdr1::SEQUENCE_NUMBER, sequence as usize)?,
        generation_number: number(&Hdr1::GENERATION_NUMBER, generation.number as usize)?,
        generation_version: number(&Hdr1::GENERATION_VERSION, generation.version as usize)?,
        created: labelling.date(file.created.or(today).unwrap_or(Date::NONE))?,
        expires: labelling.date(file.expires.unwrap_or(Date::NONE))?,
        accessibility: labelling.character("accessibility", accessibility)?,
        block_count: 0,
        system_code: labelling.text("system code", system.as_deref().unwrap_or(own))?,
    })
}

fn ibm_first(iso: Hdr1) -> IbmHdr1 {
    // IBM's systems leave these blank outside a generation data group.
    let is_in_group = (iso.generation_number, iso.generation_version) != (1, 0);
    IbmHdr1 {
        file_id: iso.file_id,
        file_set_id: iso.file_set_id,
        section_number: iso.section_number,
        sequence_number: iso.sequence_number,
        generation_number: is_in_group.then_some(iso.generation_number),
        generation_version: is_in_group.then_some(iso.generation_version),
        created: iso.created,
        expires: iso.expires,
        accessibility: iso.accessibility,
        block_count: iso.block_count,
        system_code: iso.system_code,
        ..IbmHdr1::default()
    }
}

fn second(labelling: &Labelling, file: &NewFile, shape: &BlockShape) -> Result<Second, Error> {
    let block_length = number(&Hdr2::BLOCK_LENGTH, shape.block_length)?;
    let record_length = number(&Hdr2::RECORD_LENGTH, shape.record_length)?;
    let (record_format, is_binary) = (shape.format.kind(), file.binary == Some(true));
    if labelling.standard != Standard::Ibm {
        let prefix_length = number(&Hdr2::PREFIX_LENGTH, shape.prefix.len())?;
        let system_use = Text::EMPTY;
        let mut bytes =
            Hdr2 { record_format, block_length, record_length, system_use, prefix_length }
                .to_bytes()?;
        if is_binary {
            DecHdr2ViewMut::new(&mut bytes)
                .set_form_control(labelling.text("form control", DEC_BINARY)?)?;
        }
        return Ok(Second::Iso(Hdr2::from_bytes(&bytes)?));
    }
    let job_step = if is_binary { IBM_BINARY } else { "METKA   /TEXT" };
    Ok(Second::Ibm(IbmHdr2 {
        record_format: match record_format {
            RecordFormat::Fixed => IbmRecordFormat::Fixed,
            RecordFormat::Variable | RecordFormat::Spanned => IbmRecordFormat::Variable,
            RecordFormat::Undefined => IbmRecordFormat::Undefined,
        },
        block_length,
        record_length,
        // The density code 3 means 1600 rows an inch.
        density: labelling.character("density", '3')?,
        job_step: labelling.text("job and step", job_step)?,
        block_attribute: match (shape.blocked, shape.format.spans()) {
            (false, false) => IbmBlockAttribute::Unblocked,
            (true, false) => IbmBlockAttribute::Blocked,
            (false, true) => IbmBlockAttribute::Spanned,
            (true, true) => IbmBlockAttribute::BlockedSpanned,
        },
        ..IbmHdr2::default()
    }))
}

fn number<T: TryFrom<usize>>(field: &Field, value: usize) -> Result<T, Error> {
    let largest = field.largest().unwrap_or(0);
    T::try_from(value)
        .ok()
        .filter(|_| value as u64 <= largest)
        .ok_or_else(|| InvalidSetting::LargeNumber { field: field.name(), value, largest }.into())
}
