//! Values that were never read, and that need not be valid.

use metka::Text;
use metka::message::List;

use super::made_up::{
    Branch, Chunk, ChunkBody, Command, File, Head, Kind, Leaf, Mark, Note, Numbers, Ordered,
    Packet, Point, Row, Session, Shape, Table, Tree, TreeNode,
};

/// The bytes that decide what is built. Zeros follow them.
pub(super) struct Choices<'a>(pub(super) &'a [u8]);

impl<'a> Choices<'a> {
    fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    fn flag(&mut self) -> bool {
        self.byte() % 2 == 1
    }

    fn pick<T: Copy>(&mut self, values: &[T]) -> T {
        values[usize::from(self.byte()) % values.len()]
    }

    fn number(&mut self) -> u64 {
        self.bytes().iter().fold(0, |number, &byte| number << 8 | u64::from(byte))
    }

    fn bytes(&mut self) -> &'a [u8] {
        let length = usize::from(self.byte()).min(self.0.len());
        self.0.split_off(..length).unwrap_or_default()
    }

    fn text(&mut self) -> &'a str {
        self.bytes().utf8_chunks().next().map_or("", |chunk| chunk.valid())
    }

    fn name(&mut self) -> Text<2> {
        self.text().parse().unwrap_or_default()
    }

    fn list<T>(&mut self, mut element: impl FnMut(&mut Self) -> T) -> List<'a, T> {
        (0..self.byte() % 4).map(|_| element(self)).collect()
    }

    fn point(&mut self) -> Point {
        Point { x: self.byte(), y: self.byte() % 11 }
    }

    fn note(&mut self) -> Note<'a> {
        Note::new(self.text(), self.text())
    }

    pub(super) fn file(&mut self) -> File<'a> {
        File::new(self.list(Self::chunk))
    }

    pub(super) fn chunk(&mut self) -> Chunk<'a> {
        let body = match self.byte() % 4 {
            0 => self.point().into(),
            1 => self.note().into(),
            2 => ChunkBody::U16(self.byte().into()),
            _ => ChunkBody::Unknown(self.bytes()),
        };
        Chunk::new(self.name(), body)
    }

    pub(super) fn packet(&mut self) -> Packet<'a> {
        // A field of a layout is not `Computed`, so it is equal only if it was right.
        let options = self.bytes();
        let words = u8::try_from(options.len() / 2 + 2).unwrap_or(0);
        let head = Head { urgent: self.flag(), version: self.byte() % 9, words };
        Packet::new(head, options, self.flag().then(|| self.byte()), self.bytes(), self.flag())
    }

    pub(super) fn ordered(&mut self) -> Ordered<'a> {
        let rows = self.list(|x| Row::new(x.byte(), x.list(|x| i16::from(x.byte()) - 128)));
        let mark = self.pick(&[Mark::Intel, Mark::Motorola]);
        let mut ordered = Ordered::new(mark, (self.byte() % 4).into(), self.byte(), rows);
        // A view is never written, so it is equal only if it is there when its `if` holds.
        ordered.corner = (!ordered.table.is_empty()).then(Default::default);
        ordered
    }

    pub(super) fn numbers(&mut self) -> Numbers<'a> {
        let words = self.list(|x| x.text().into());
        Numbers::new(self.number().cast_signed(), self.number(), self.number(), words, self.bytes())
    }

    pub(super) fn session(&mut self) -> Session<'a> {
        // `Unknown` with the number of a variant is left out, since it is read back as that variant.
        let kinds = [Kind::Stop, Kind::Ping, Kind::Data, Kind::Unknown(9)];
        let commands = self.list(|x| Command::new(x.pick(&kinds), x.flag().then(|| x.bytes())));
        Session::new(commands, self.list(Self::point))
    }

    pub(super) fn tree(&mut self) -> Tree<'a> {
        self.subtree(10)
    }

    fn subtree(&mut self, depth: u8) -> Tree<'a> {
        let tag = self.byte();
        let node = match self.byte() % 3 {
            1 if depth > 0 => TreeNode::Tree(self.subtree(depth - 1).into()),
            2 if depth > 0 => Branch::new(self.list(|x| x.subtree(depth - 1))).into(),
            _ => Leaf::new().into(),
        };
        Tree::new(tag, node)
    }

    pub(super) fn table(&mut self) -> Table<'a> {
        let names = self.list(Self::name);
        let rows = u8::try_from(names.len()).unwrap_or(0);
        let shape = Shape::new(rows, self.byte() % 8, self.text());
        Table::new(shape, names, self.list(Self::note), [self.byte(), self.byte()])
    }
}
