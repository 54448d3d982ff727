//! Every rule: its name, its severity, its clauses in each standard and its explanation.
//!
//! A rule's first clause is the one that a finding cites, unless the finding is about a label or a
//! level that has a clause of its own in the list. With no clause, a standard lacks the rule.

rules! {
    // The scope of the standards

    /// The volume has labels.
    ///
    /// Neither standard covers a tape without labels, so such a tape is judged no further.
    UnlabelledVolume "unlabelled-volume" Error gost["4.3"] bn["5.3"]

    /// The labels are those of the ISO 1001 family, not IBM's.
    ///
    /// IBM standard labels, which the ES EVM used too, have the same names but another code, other
    /// fields and other record formats. Such a tape is judged no further.
    IbmLabels "ibm-labels" Error gost["2.2"] bn["3.2"]

    /// VOL1 gives the version of the standard asked for.
    ///
    /// That is 3 for GOST and 2 for BN. Version 4 is ISO 1001:1986, a later standard with other
    /// fields, so a tape of version 4 is judged no further.
    StandardVersion "standard-version" Error gost["2.2"] bn["3.2"]

    /// VOL1 gives this standard's own version rather than a related one.
    ///
    /// GOST knows version 1 as ISO 1001:1973. BN is an edition of the standard that the other
    /// editions call version 3. Such a tape is judged in full, and can still meet every level.
    KindredVersion "kindred-version" Warning gost["2.2"] bn["3.2"]

    /// Labels are written in the 7-bit code or, under GOST, in KOI-8.
    ///
    /// Labels in DKOI or EBCDIC meet no level, even if their fields are those of the standard.
    LabelCode "label-code" Error gost["2.1"] bn["3.1"]

    // The fields of one label

    /// A label is at least 80 characters long.
    ///
    /// It may be longer, and padded with any characters.
    LabelLength "label-length" Error gost["4.1.1", "7.2", "7.3", "7.4"] bn["5.1", "7"]

    /// Text fields hold only "a" characters.
    ///
    /// GOST admits every graphic character of KOI-7 and KOI-8 but `@ [ \ ] ^ _`. BN admits the
    /// space, digits, capital Latin letters and `! " % & ' ( ) * + , - . / : ; < = > ?`.
    LabelCharacters "label-characters" Error
        gost["2.1", "2.2", "2.3", "2.4", "2.9", "2.10", "2.11", "3.1", "3.2"]
        bn["3.1", "3.2", "3.3", "3.4", "3.9", "3.10", "4.1", "4.2"]

    /// Numeric fields hold only digits.
    ///
    /// A number is filled with zeros on the left. A field that a level does not require still holds
    /// a number: its default, or any other.
    LabelDigits "label-digits" Error
        gost["2.1", "2.3", "2.4", "2.5", "2.7", "3.1", "3.2", "3.6.3", "8.3.1"]
        bn["3.1", "3.3", "3.4", "3.5", "3.7", "4.1", "4.2", "4.6", "8.3"]

    /// A date is two digits of the year and three of a day in that year, or five zeros.
    ///
    /// Five zeros mean no creation date, or a file that may be overwritten at once. The expiry date
    /// 99366 is the customary "never", and is accepted.
    LabelDate "label-date" Error gost["2.3", "3.5.6", "3.5.7"] bn["3.3", "4.5"]

    /// A date begins with a space.
    ///
    /// Version 4 and IBM put a digit there for the century. These standards do not.
    DateCentury "date-century" Error gost["2.3"] bn["3.3"]

    /// Columns reserved for future standards hold spaces.
    ///
    /// The part of HDR2 that is reserved for the system is different: it may hold any "a" characters.
    ReservedColumns "reserved-columns" Error
        gost["8.3.2", "2.2", "2.3", "2.4"] bn["8.3", "3.2", "3.3", "3.4"]

    /// HDR2 names a record format of the standard.
    ///
    /// GOST has F, D and S. BN also has U, though no level admits it.
    RecordFormat "record-format" Error gost["2.4"] bn["3.4"]

    /// The block count in HDR1 is zero.
    ///
    /// Only EOF1 and EOV1 count blocks.
    HeaderBlockCount "header-block-count" Error gost["2.3"] bn["3.3"]

    /// Generations are numbered from 0001.
    ///
    /// A file that has no generations is generation 0001, version 00.
    GenerationNumber "generation-number" Error gost["3.5.4"] bn["4.5"]

    // Label groups and tape marks

    /// The first block of a volume is VOL1.
    ///
    /// No block and no tape mark comes before it.
    VolumeLabelFirst "volume-label-first" Error gost["4.3"] bn["5.3"]

    /// VOL1 appears only at the start of the volume.
    ///
    /// A data block that happens to begin with `VOL1` is data, and breaks no rule.
    VolumeLabelOnce "volume-label-once" Error gost["4.3"] bn["5.3"]

    /// The labels of a set are numbered 1, 2, 3 and so on, and come in that order.
    ///
    /// This holds for HDR, EOV, EOF and UVL. UHL and UTL take any "a" character, in any order.
    LabelOrder "label-order" Error
        gost["4.1.3", "4.4.1", "5.4.3"] bn["5.1", "5.4", "5.14"]

    /// Each label is in the group that it belongs to.
    ///
    /// UVL follows VOL1, HDR and UHL come before the data, and after it come either EOF or EOV
    /// labels, with UTL.
    LabelGroup "label-group" Error gost["5.4.1", "5.4.2", "5.4.3"] bn["5.14", "5.3"]

    /// User labels come last in their group.
    ///
    /// UHL follows the last HDR label, and UTL the last EOF or EOV label.
    UserLabelPlace "user-label-place" Error gost["5.4.4"] bn["5.14", "5.4", "5.6", "5.8"]

    /// A trailer group has a label for each HDR label of its header group, and no other.
    ///
    /// If there is an HDR3, there is an EOF3 or EOV3. User labels need no counterpart. BN has no
    /// such clause.
    LabelSymmetry "label-symmetry" Error gost["4.1.2"] bn[]

    /// Only labels of the standard appear among the labels.
    ///
    /// A boot block after VOL1 breaks this rule, as does VOL2 or a label with a garbled name.
    StrayBlock "stray-block" Error gost["8.4.1", "4.4.1"] bn["8.4", "5.4"]

    /// A volume holds a file, and each section of a file begins with HDR1.
    ///
    /// A volume with nothing on it holds one empty file, with its header and trailer labels.
    MissingHeader "missing-header" Error gost["4.4.1", "4.10", "5.2.1"] bn["5.4", "5.10", "5.13"]

    /// Each section of a file ends with EOF1 or EOV1.
    ///
    /// Without a trailer nothing shows that all the data is there. An empty section has one too.
    MissingTrailer "missing-trailer" Error
        gost["4.6", "4.8.1", "4.11.1.1", "4.12", "5.2.2"] bn["5.6", "5.8", "5.11", "5.12"]

    /// A tape mark follows the header group, the data and the trailer group.
    ///
    /// So an empty file or section has two marks in a row between its header and its trailer.
    MissingMark "missing-mark" Error
        gost["4.2", "4.5", "4.6", "4.7.1", "4.8.1", "4.9", "5.3.2"]
        bn["5.2", "5.5", "5.6", "5.7", "5.8", "5.9"]

    /// No tape mark appears anywhere else.
    ///
    /// There is none between the volume labels and HDR1, within a label group or within the data.
    StrayMark "stray-mark" Error gost["4.2", "5.3.1"] bn["5.2"]

    /// Two tape marks close a volume.
    ///
    /// They follow the last EOF group of the set, and every EOV group: no file comes after that.
    ClosingMarks "closing-marks" Error
        gost["4.7.2", "4.8.2", "4.11.1.3", "5.2.4"] bn["5.7", "5.8", "5.11"]

    /// What follows the closing marks is noted, and not judged.
    ///
    /// Further marks and the remains of an earlier recording lie outside both standards.
    BeyondEnd "beyond-end" Note gost["4.7.2"] bn["5.7"]

    /// A volume does not break off within a label group or a section.
    ///
    /// A group ends on the volume on which it began. Most often it is the image that is cut short.
    TruncatedVolume "truncated-volume" Error gost["5.3.2"] bn["5.1"]

    /// Every block of the volume can be read.
    ///
    /// Where the image flags a block as bad, or its framing or compression is broken, nothing shows
    /// what the tape held. What follows from the damage is not reported again.
    ImageDamage "image-damage" Error gost["8.4.1"] bn["8.4"]

    // Labels against each other

    /// Trailer labels repeat the header labels, except for their names and the block count.
    ///
    /// GOST asks this of labels 1 to 9, and BN of labels 1 and 2.
    TrailerCopy "trailer-copy" Error
        gost["4.6", "2.5", "2.6", "2.7", "2.8", "3.5.3", "4.8.1"] bn["3.7", "3.5", "3.6", "3.8", "4.5"]

    /// EOF1 and EOV1 count the data blocks of their section.
    ///
    /// Labels, tape marks and the blocks of earlier sections are not counted.
    TrailerBlockCount "trailer-block-count" Error gost["2.7", "2.5"] bn["3.7", "3.5"]

    /// On the next volume a file's header labels are repeated, except for the section number.
    ///
    /// GOST asks this of the whole group, UHL included. BN asks it of the HDR labels.
    ContinuationCopy "continuation-copy" Error gost["4.10", "3.5.3", "6.5"] bn["5.10", "4.5", "6.1.1"]

    /// The sections of a file are numbered from 0001, and the number increases by one on each
    /// volume.
    ///
    /// An empty section at the end of a volume is counted like any other.
    SectionNumber "section-number" Error gost["3.5.2", "4.10", "5.2.5"] bn["4.5", "5.10", "5.12"]

    /// The files of a set are numbered from 0001, in steps of one.
    ///
    /// The numbering continues from volume to volume.
    SequenceNumber "sequence-number" Error gost["3.5.3"] bn["4.5"]

    /// All files of a set have the same file set identifier.
    ///
    /// It need not be the identifier of a volume.
    FileSetIdentifier "file-set-identifier" Error gost["3.5.1"] bn["4.5"]

    /// No file expires later than a file before it.
    ///
    /// Overwriting a file destroys all that follows, so a later date could not be kept. GOST
    /// compares files throughout the set, and BN on each volume. Five zeros are the earliest date.
    ExpiryOrder "expiry-order" Error gost["3.5.7"] bn["4.5"]

    // Volumes of a set

    /// A volume holds at most one section of a file.
    ///
    /// A file is divided only where a volume ends.
    OneSectionPerVolume "one-section-per-volume" Error gost["5.2.1"] bn["5.13"]

    /// A set passes from one volume to the next within a file.
    ///
    /// If the tape ends between two files, the next file's header and an empty section are still
    /// written, then EOV1. A volume that ends with EOF1 ends its set.
    VolumeChange "volume-change" Error gost["4.11.1.2", "4.12", "5.2.3"] bn["5.11", "5.12", "5.13"]

    /// Every volume of the set is given.
    ///
    /// A volume that ends with EOV1 needs the next one, and one that begins with a later section of
    /// a file needs the one before. A set with a volume missing meets no level.
    MissingVolume "missing-volume" Error gost["4.10", "8.4.1"] bn["5.10", "8.4"]

    /// The volumes given make up one set.
    ///
    /// A verdict is given to one set. Certifying an archive sorts any number of images into their
    /// sets.
    OneSet "one-set" Error gost["8.4.1"] bn["8.4"]

    // Data blocks

    /// No data block is longer than HDR2 says.
    ///
    /// The length counts the prefix, control words and padding. A block may be shorter.
    BlockLength "block-length" Error gost["3.6.1", "2.4", "7.1"] bn["4.6", "3.4"]

    /// A data block has 18 to 2048 characters.
    ///
    /// GOST sets no such limits.
    BlockLimits "block-limits" Error gost[] bn["6.3"]

    /// Each data block is long enough for the prefix that HDR2 declares.
    ///
    /// The prefix may hold anything.
    BlockPrefix "block-prefix" Error gost["3.6.3"] bn["4.6"]

    /// Each data block holds a record or a segment.
    ///
    /// A prefix or padding alone does not make a block.
    EmptyBlock "empty-block" Error gost["6.1"] bn["8.2.4"]

    /// A block holds a whole number of records, or in format S of segments.
    ///
    /// Whatever is left over after the last of them is padding.
    WholeRecords "whole-records" Error gost["6.1", "6.2", "6.5"] bn["6.1.1", "6.1.2"]

    /// Records agree with the record length in HDR2.
    ///
    /// For F it is their length, and so not zero. For D it is the longest, with its length field.
    /// For S it is the longest without control words, or zero for no limit.
    RecordLength "record-length" Error gost["2.4"] bn["3.4"]

    /// A record of format D begins with its length in four digits.
    ///
    /// The length counts those four, so it is at least 0004.
    LengthField "length-field" Error gost["6.3", "6.5"] bn["6.1.3"]

    /// A segment of format S begins with an indicator from 0 to 3 and its length in four digits.
    ///
    /// The length counts those five characters, so it is at least 0005.
    SegmentControlWord "segment-control-word" Error gost["6.4", "6.5"] bn["6.1.4"]

    /// The segments of a record follow each other: the first, any middle ones, the last.
    ///
    /// No segment of another record comes between them, and the file does not end before the last.
    /// A record may continue on the next volume.
    SegmentOrder "segment-order" Error gost["6.4"] bn["6.1.4"]

    /// A block holds at most one segment of a record.
    ///
    /// It may hold the end of one record, whole records and the start of another.
    OneSegmentPerBlock "one-segment-per-block" Error gost["6.1", "6.4"] bn["6.1.4"]

    /// Data blocks are padded with `^` alone.
    ///
    /// That is position 5/14 of the code table, printed in the standards as an arrow.
    BlockPadding "block-padding" Error gost["7.5", "7.1", "7.2", "7.3"] bn["7"]

    /// No record of format F consists of `^` alone.
    ///
    /// Such a record looks the same as padding. So at the end of a block it is treated as padding,
    /// and it breaks this rule only if another record follows it or it is alone in its block. BN
    /// has no such clause.
    PaddingRecord "padding-record" Error gost["7.5"] bn[]

    /// Blocks carry no block sequence indicator.
    ///
    /// Only BN allows a digit before each block. Under GOST a volume begins with `VOL1` itself.
    SequenceIndicator "sequence-indicator" Error gost["4.3"] bn[]

    /// Block sequence indicators, if used, count every block and tape mark of the volume.
    ///
    /// VOL1 has 1, and 0 follows 9. The digit is not part of the block's length.
    BlockSequence "block-sequence" Error gost[] bn["additional information 5"]

    // Levels

    /// The set has no more files than the level allows.
    ///
    /// Level 1 allows one file, on any number of volumes.
    LevelFiles "level-files" Error gost["8.1.1", "8.2.1"] bn["8.1.2", "8.2.2"]

    /// Each section has the labels that the level requires.
    ///
    /// Levels 3 and 4 require HDR2, and EOF2 or EOV2. Further labels are optional at every level.
    LevelLabels "level-labels" Error gost["8.2.3", "8.1.2"] bn["8.2.3", "8.1.3"]

    /// Each file has a record format that the level admits.
    ///
    /// Levels 1 and 2 admit F, level 3 adds D, and level 4 adds S. A file without HDR2 is of format F.
    LevelFormat "level-format" Error gost["8.1.4", "8.2.2"] bn["8.1.4", "8.2.4", "6.1.5"]

    /// No field that the level requires is empty.
    ///
    /// A blank identifier and a creation date of zeros are empty. An expiry date of zeros and a
    /// blank accessibility count as values.
    LevelFields "level-fields" Error
        gost["8.1.5", "8.1.6", "8.2.5", "8.2.6", "3.5.6"] bn["8.1.5", "8.1.6", "8.2.5", "8.2.6"]
}
