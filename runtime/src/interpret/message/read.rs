//! The one walk over a message's bytes, which checking, JSON and the list of fields all use.

use std::ops::Range;

use metka_spec::model::{Repeat, View};
use nom::Needed;
use serde_json::{Map, Value as Json, json};

use super::path::{Path, Step};
use super::plan::{Message, Part, Plan};
use super::scope::{Evaluator, Failure, Kept, Scope, Setting};
use super::{ERROR, PARTIAL};
use crate::interpret::json::RAW;
use crate::interpret::{Error, Reading, Value};
use crate::message::shared::has_room;
use crate::message::{Fault, Padding};
use crate::value::Hex;

/// Why the end of something was not found. A fault has been added to the errors.
pub(super) enum Stop {
    Fault,
    Incomplete(Needed),
}

/// The bytes that may be read next.
#[derive(Clone)]
pub(super) struct Cursor {
    pub(super) at: usize,
    pub(super) end: usize,
    is_streaming: bool,
    /// The bytes in which views lie.
    origin: Range<usize>,
}

/// Which views are being read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Within {
    NoView,
    /// One with `at`, whose faults are errors of the input.
    View,
    /// An overlay, which need not suit its bytes.
    Overlay,
}

pub(super) struct Reader<'n, 'b, 's> {
    pub(super) plan: &'n Plan,
    pub(super) bytes: &'b [u8],
    /// Where the outermost message ends, once that is known. No view reaches past it.
    pub(super) size: usize,
    pub(super) path: Path<'n>,
    pub(super) errors: Vec<Error>,
    pub(super) view_errors: Vec<Error>,
    pub(super) wants_json: bool,
    pub(super) visit: Option<&'s mut dyn FnMut(Reading<'n>)>,
    /// How many more bytes may be read through views, if they are followed.
    pub(super) view_budget: Option<usize>,
    pub(super) within: Within,
}

/// The values of the expressions of a part that are needed for its elements.
struct Prepared<'n> {
    count: Option<usize>,
    each: Option<usize>,
    setting: Setting<'n>,
}

impl<'n, 'b> Reader<'n, 'b, '_> {
    pub(super) fn new(plan: &'n Plan, bytes: &'b [u8], offset: usize) -> Self {
        Self {
            plan,
            bytes,
            size: bytes.len(),
            path: Path::new(plan.name(), offset),
            errors: Vec::new(),
            view_errors: Vec::new(),
            wants_json: false,
            visit: None,
            view_budget: None,
            within: Within::NoView,
        }
    }

    /// Views may overlap and lead to more views, so time is linear only with a limit.
    pub(super) fn with_views(self, size: usize) -> Self {
        Self { size, view_budget: Some(size.saturating_mul(16).saturating_add(1 << 20)), ..self }
    }

    /// Reads the outermost message, and gives its size.
    pub(super) fn root(&mut self, is_streaming: bool, json: &mut Json) -> Result<usize, Stop> {
        let end = self.bytes.len();
        let mut cursor = Cursor { at: 0, end, is_streaming, origin: 0..self.size };
        self.message(&self.plan.messages[0], &mut cursor, &Setting::OUTERMOST, json)
            .map(|_| cursor.at)
    }

    pub(super) fn fail(&mut self, cursor: &Cursor, fault: &Fault<'_>) -> Stop {
        fault.needed().filter(|_| cursor.is_streaming).map_or_else(
            || {
                self.errors.push(self.path.fault(cursor.at, fault));
                Stop::Fault
            },
            Stop::Incomplete,
        )
    }

    fn known<T>(&mut self, cursor: &Cursor, outcome: Result<T, Failure<'_>>) -> Result<T, Stop> {
        outcome.map_err(|failure| match failure {
            Failure::Fault(fault) => self.fail(cursor, &fault),
            Failure::Damaged => Stop::Fault,
            Failure::Incomplete => Stop::Incomplete(Needed::Unknown),
        })
    }

    pub(super) fn take(
        &mut self,
        cursor: &mut Cursor,
        needed: usize,
    ) -> Result<Range<usize>, Stop> {
        let found = cursor.end - cursor.at;
        if needed > found {
            return Err(self.fail(cursor, &Fault::Short { needed, found }));
        }
        cursor.at += needed;
        Ok(cursor.at - needed..cursor.at)
    }

    /// Counts bytes that are read through a view.
    pub(super) fn spend(&mut self, cursor: &Cursor, bytes: usize) -> Result<(), Stop> {
        let Some(budget) = self.view_budget.as_mut().filter(|_| self.within > Within::NoView)
        else {
            return Ok(());
        };
        *budget = budget.saturating_sub(bytes.max(1));
        if *budget > 0 {
            return Ok(());
        }
        let reason =
            "is not read, since the views so far have read 16 times the size of the message";
        self.errors.push(self.path.refuse(cursor.at, reason));
        Err(Stop::Fault)
    }

    pub(super) fn under<T>(&mut self, step: Step<'n>, read: impl FnOnce(&mut Self) -> T) -> T {
        self.path.steps.push(step);
        let outcome = read(self);
        self.path.steps.pop();
        outcome
    }

    fn evaluator<'e>(&self, scope: &'e Scope<'n>, cursor: &Cursor) -> Evaluator<'e, 'n>
    where
        'b: 'e,
    {
        Evaluator {
            scope,
            bytes: self.bytes,
            rest: (!cursor.is_streaming).then(|| cursor.end - cursor.at),
        }
    }

    pub(super) fn message(
        &mut self,
        message: &'n Message,
        cursor: &mut Cursor,
        setting: &Setting<'n>,
        json: &mut Json,
    ) -> Result<Kept<'n>, Stop> {
        let mut scope =
            Scope::enter(message, setting).map_err(|fault| self.fail(cursor, &fault))?;
        let (mut own, mut members) = (cursor.clone(), Map::new());
        if message.model.is_origin {
            own.origin = own.at..own.end.min(self.size);
        }
        let outcome = self.parts(message, &mut own, &mut scope, &mut members);
        (cursor.at, *json) = (own.at, Json::Object(members));
        outcome.map(|()| Kept::Message(message, scope.parts))
    }

    fn parts(
        &mut self,
        message: &'n Message,
        cursor: &mut Cursor,
        scope: &mut Scope<'n>,
        members: &mut Map<String, Json>,
    ) -> Result<(), Stop> {
        let (start, mut places) = (cursor.at, Vec::with_capacity(message.parts.len()));
        for part in &message.parts {
            let chosen = scope.choose_order(self.bytes);
            self.known(cursor, chosen)?;
            let (first, mut json) = (cursor.at, Json::Null);
            let outcome = self.under(Step::Part(part.name()), |this| {
                this.part(part, cursor, scope, &places, &mut json)
            });
            let has_key = outcome.is_ok() && part.model.has_member();
            let is_present = matches!(&outcome, Ok(Some(_)));
            if self.wants_json && (has_key || !json.is_null()) {
                let is_flag = is_present && json.is_null() && !part.model.is_stored();
                members.insert(part.name().to_owned(), if is_flag { true.into() } else { json });
            }
            scope.parts.push(outcome?.unwrap_or(Kept::Absent));
            places.push(first..cursor.at);
            self.verify(message, scope, &places, members);
            if let Some(align) = part.model.align.filter(|_| is_present) {
                let size = Padding::size(cursor.at - start, align);
                self.under(Step::Padding(part.name()), |this| {
                    this.padding(part, cursor, size, members)
                })?;
            }
        }
        Ok(())
    }

    fn padding(
        &mut self,
        part: &'n Part,
        cursor: &mut Cursor,
        size: usize,
        members: &mut Map<String, Json>,
    ) -> Result<(), Stop> {
        let place = self.take(cursor, size)?;
        self.spend(cursor, size)?;
        let bytes = &self.bytes[place.clone()];
        if bytes.iter().any(|&byte| byte != 0) {
            members.insert(part.model.padding_name(), Hex(bytes).to_string().into());
            self.show_bytes(part, place, Ok(Value::Bytes(bytes.to_vec().into())));
        }
        Ok(())
    }

    /// Verifies the checksums for which the last part so far is the last that is needed.
    fn verify(
        &mut self,
        message: &'n Message,
        scope: &Scope<'n>,
        places: &[Range<usize>],
        members: &mut Map<String, Json>,
    ) {
        let is_due = |&index: &usize| {
            message.parts[index]
                .model
                .check
                .as_ref()
                .is_some_and(|x| index.max(*x.over.end()) + 1 == places.len())
        };
        let mut due: Vec<_> = message.model.checks.iter().copied().filter(is_due).collect();
        due.sort_unstable();
        for (index, part) in due.into_iter().map(|index| (index, &message.parts[index])) {
            let (kept, own) = (&scope.parts[index], places[index].clone());
            let found = kept.operand(&[], self.bytes, &mut |found| Ok(found.number()?));
            let (Ok(found), Kept::Fixed(node, _), Some(checker), Some(check)) =
                (found, kept, part.checker(), &part.model.check)
            else {
                continue;
            };
            let over = places[*check.over.start()].start..places[*check.over.end()].end;
            if let Err(fault) =
                checker.compare(found, checker.compute(self.bytes, over, own.clone()))
            {
                self.under(Step::Part(part.name()), |this| {
                    this.errors.push(this.path.fault(own.start, &fault));
                });
                let field = node.only_field();
                members.insert(
                    part.name().to_owned(),
                    json!({ RAW: field.raw_json(&field.slot, None, &self.bytes[own]) }),
                );
            }
        }
    }

    /// Gives `None` if the part is absent.
    fn part(
        &mut self,
        part: &'n Part,
        cursor: &mut Cursor,
        scope: &mut Scope<'n>,
        places: &[Range<usize>],
        json: &mut Json,
    ) -> Result<Option<Kept<'n>>, Stop> {
        self.spend(cursor, 0)?;
        let (model, evaluator) = (&part.model, self.evaluator(scope, cursor));
        if let Some(condition) = &model.condition
            && self.known(cursor, evaluator.value(condition))? == 0
        {
            return Ok(None);
        }
        let window = match &model.view {
            Some(View::Overlay(under)) => (places[*under].clone(), 0),
            Some(View::At(at)) => {
                (cursor.origin.clone(), self.known(cursor, evaluator.size(Some(at)))?.unwrap_or(0))
            }
            None => {
                let length = self.known(cursor, evaluator.size(model.length.as_ref()))?;
                let prepared = self.known(cursor, prepare(part, evaluator));
                // Without the rest of its expressions, a part with a length still has its bytes.
                if let Err(stop) = prepared {
                    let length = length.filter(|&length| {
                        matches!(stop, Stop::Fault)
                            && (cursor.is_streaming || length <= cursor.end - cursor.at)
                    });
                    return self
                        .within_length(part, cursor, Some(length.ok_or(stop)?), json, |_, _, _| {
                            Err(Stop::Fault)
                        })
                        .map(Some);
                }
                let prepared = prepared?;
                let read = |this: &mut Self, cursor: &mut Cursor, json: &mut Json| {
                    this.content(part, cursor, scope, &prepared, json)
                };
                return self.within_length(part, cursor, length, json, read).map(Some);
            }
        };
        self.view(part, cursor, scope, window, json).map(|()| Some(Kept::Absent))
    }

    /// Reads within a length, if there is one. A fault there does not stop what follows.
    fn within_length(
        &mut self,
        part: &'n Part,
        cursor: &mut Cursor,
        length: Option<usize>,
        json: &mut Json,
        read: impl FnOnce(&mut Self, &mut Cursor, &mut Json) -> Result<Kept<'n>, Stop>,
    ) -> Result<Kept<'n>, Stop> {
        let Some(length) = length else { return read(self, cursor, json) };
        let place = self.take(cursor, length)?;
        let mut inner =
            Cursor { at: place.start, end: place.end, is_streaming: false, ..cursor.clone() };
        match read(self, &mut inner, json) {
            Ok(kept) if inner.at == inner.end => return Ok(kept),
            Ok(_) => drop(self.fail(&inner, &Fault::Unused(inner.end - inner.at))),
            Err(_) => {}
        }
        self.spend(cursor, length)?;
        if self.wants_json {
            *json = json!({ RAW: Hex(&self.bytes[place]).to_string(), PARTIAL: json.take() });
        }
        if let Some(error) = self.errors.last().filter(|_| self.visit.is_some()) {
            self.show_bytes(part, inner.at..inner.end, Err(error.clone()));
        }
        Ok(Kept::Damaged)
    }

    /// Reads a view that lies at an offset in a window. Its faults do not stop its message.
    fn view(
        &mut self,
        part: &'n Part,
        holder: &Cursor,
        scope: &mut Scope<'n>,
        (window, offset): (Range<usize>, usize),
        json: &mut Json,
    ) -> Result<(), Stop> {
        let evaluator =
            Evaluator { scope, bytes: self.bytes, rest: Some(window.len().saturating_sub(offset)) };
        let length = self.known(holder, evaluator.size(part.model.length.as_ref()))?;
        let prepared = self.known(holder, prepare(part, evaluator))?;
        if self.view_budget.is_none() {
            return Ok(());
        }
        let own = if part.model.at().is_some() { Within::View } else { Within::Overlay };
        let (outer, errors) = (self.within, std::mem::take(&mut self.errors));
        self.within = outer.max(own);
        let outcome = if offset > window.len() {
            Err(self.fail(holder, &Fault::Outside { offset, size: window.len() }))
        } else {
            let mut cursor =
                Cursor { at: window.start + offset, end: window.end, ..holder.clone() };
            self.within_length(part, &mut cursor, length, json, |this, cursor, json| {
                this.content(part, cursor, scope, &prepared, json)
            })
        };
        if let (Err(_), Some(error)) = (outcome, self.errors.last().cloned()) {
            *json = json!({ ERROR: error.to_string() });
            self.show_bytes(part, holder.at..holder.at, Err(error));
        }
        let own = std::mem::replace(&mut self.errors, errors);
        self.view_errors.extend(own.into_iter().filter(|_| self.within == Within::View));
        self.within = outer;
        Ok(())
    }

    /// Reads a part's element, or all of them.
    fn content(
        &mut self,
        part: &'n Part,
        cursor: &mut Cursor,
        scope: &mut Scope<'n>,
        prepared: &Prepared<'n>,
        json: &mut Json,
    ) -> Result<Kept<'n>, Stop> {
        let Some(repeat) = &part.model.repeat else {
            return self.element(part, &part.element, cursor, &prepared.setting, json);
        };
        if let Some(count) = prepared.count {
            let room = has_room(count, prepared.each.unwrap_or(part.least), cursor.end - cursor.at);
            room.map_err(|fault| self.fail(cursor, &fault))?;
        }
        self.show_holder(part, cursor.at, Value::List);
        let mut values = Vec::new();
        let outcome = self.elements((part, repeat), cursor, scope, prepared, &mut values);
        *json = Json::Array(values);
        outcome.map(|()| Kept::Absent)
    }

    fn elements(
        &mut self,
        (part, repeat): (&'n Part, &'n Repeat),
        cursor: &mut Cursor,
        scope: &mut Scope<'n>,
        prepared: &Prepared<'n>,
        values: &mut Vec<Json>,
    ) -> Result<(), Stop> {
        for index in 0.. {
            let left = &self.bytes[cursor.at..cursor.end];
            match repeat {
                Repeat::Count(_) if prepared.count == Some(index) => break,
                Repeat::Rest if cursor.is_streaming => {
                    return Err(Stop::Incomplete(Needed::Unknown));
                }
                Repeat::Rest if left.is_empty() => break,
                Repeat::Terminator(end) if left.starts_with(end) => {
                    return self.take(cursor, end.len()).map(drop);
                }
                Repeat::Terminator(end)
                    if left.is_empty() || (cursor.is_streaming && end.starts_with(left)) =>
                {
                    return Err(self.fail(cursor, &Fault::Unended(end)));
                }
                Repeat::Count(_) | Repeat::Rest | Repeat::Terminator(_) | Repeat::Until(_) => {}
            }
            let (start, mut json) = (cursor.clone(), Json::Null);
            let is_last = self.under(Step::Index(index), |this| {
                let read = |this: &mut Self, cursor: &mut Cursor, json: &mut Json| {
                    this.element(part, &part.element, cursor, &prepared.setting, json)
                };
                let kept = this.within_length(part, cursor, prepared.each, &mut json, read)?;
                if cursor.at == start.at {
                    return Err(this.fail(cursor, &Fault::Empty));
                }
                let Repeat::Until(until) = repeat else { return Ok(false) };
                scope.parts.push(kept);
                let holds = this.evaluator(scope, cursor).value(until);
                scope.parts.pop();
                Ok(this.known(&start, holds)? != 0)
            });
            values
                .extend((self.wants_json && (is_last.is_ok() || !json.is_null())).then_some(json));
            if is_last? {
                break;
            }
        }
        Ok(())
    }
}

fn prepare<'n>(part: &'n Part, evaluator: Evaluator<'_, 'n>) -> Result<Prepared<'n>, Failure<'n>> {
    let (count, each) =
        (evaluator.size(part.model.count())?, evaluator.size(part.model.each.as_ref())?);
    Ok(Prepared { count, each, setting: evaluator.setting(part)? })
}
