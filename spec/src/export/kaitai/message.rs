//! A message as a type: an attribute for each part that takes bytes, and an instance for each view.

use std::collections::{HashMap, HashSet};

use super::element::call;
use super::scope::Scope;
use super::support::{attribute, instance};
use super::yaml::Map;
use super::{RESERVED, Types, claim, documented, fixed};
use crate::Spec;
use crate::export::names::Namespace;
use crate::export::{elements_of, item_name, parts};
use crate::model::{ByteOrder, Element, Expression, Formula, Message, Part, Repeat, View};

pub(super) const IS_LITTLE: &str = "is_little";
pub(super) const MESSAGE_START: &str = "message_start";
pub(super) const ORIGIN_IO: &str = "origin_io";
pub(super) const ORIGIN_OFFSET: &str = "origin_offset";

/// What a description that has messages says of them all.
pub(super) const LIMITS: &str = "Kaitai does not check a checksum, the depth of nesting, or that a \
    part uses all of its length. It computes with the integers of the target language: in \
    JavaScript, the bit operators keep 32 bits with a sign.";

/// The identifiers of a message's arguments and parts.
pub(super) struct Ids {
    pub(super) args: Vec<String>,
    pub(super) parts: Vec<String>,
    namespace: Namespace,
}

impl Ids {
    pub(super) fn new(message: &Message) -> Self {
        let taken = [RESERVED, IS_LITTLE, MESSAGE_START, ORIGIN_IO, ORIGIN_OFFSET].join(" ");
        let mut namespace = Namespace::without(&taken);
        let mut id = |name: &String| claim(&mut namespace, name, "field");
        let parts = message.parts.iter().map(|part| id(&part.about.name)).collect();
        Self { args: message.args.iter().map(id).collect(), parts, namespace }
    }
}

/// Whether a message must be told where the offsets of its views, or of those within it, count from.
pub(super) fn needs_origin(spec: &Spec, message: &Message) -> bool {
    let (mut seen, mut waiting) = (HashSet::new(), vec![message]);
    while let Some(message) = waiting.pop() {
        if message.is_origin || !seen.insert(&message.about.name) {
            continue;
        }
        if message.parts.iter().any(|part| part.at().is_some()) {
            return true;
        }
        waiting.extend(elements_of(message).filter_map(|x| spec.message(item_name(x)?)));
    }
    false
}

fn parameters(ids: &[String]) -> Vec<Map> {
    ids.iter().map(|id| attribute(id).bare("type", "s8")).collect()
}

/// The parameters and the attribute of a description whose root reads this message.
pub(super) fn root(types: &Types<'_>, message: &Message) -> (Vec<Map>, Map) {
    let (mut namespace, name) = (Namespace::without("body"), types.name(&message.about));
    let mut arguments: Vec<_> =
        Ids::new(message).args.iter().map(|id| namespace.claim(id)).collect();
    let params = parameters(&arguments);
    arguments.extend(matches!(message.order, ByteOrder::Inherited).then(|| "false".to_owned()));
    if needs_origin(types.spec, message) {
        arguments.extend(["_io", "_io.pos"].map(str::to_owned));
    }
    (params, attribute("body").expression("type", &call(name, &arguments)))
}

pub(super) fn describe(types: &Types<'_>, message: &Message) -> Map {
    let mut ids = Ids::new(message);
    let namespace = std::mem::take(&mut ids.namespace);
    let scope = |index| Scope { types, message, ids: &ids, index, depth: 0, rest: None };
    let mut body = Body { namespace, ..Body::default() };
    let mut params = parameters(&ids.args);
    if message.is_origin || message.parts.iter().any(|part| part.align.is_some()) {
        body.seq.push(attribute(MESSAGE_START).then(types.mark("_io.pos")));
    }
    match &message.order {
        ByteOrder::Fixed(_) => {}
        ByteOrder::Inherited => params.push(attribute(IS_LITTLE).bare("type", "bool")),
        ByteOrder::Chosen(order, _) => {
            let scope = scope(message.parts.len());
            body.instances.push(instance(IS_LITTLE, &scope.condition(order)));
            if scope.value(&order.tree).is_none() {
                body.seq
                    .push(attribute(&body.namespace.claim("order_stop")).then(stop(types, order)));
            }
        }
    }
    if needs_origin(types.spec, message) {
        params.push(attribute(ORIGIN_IO).bare("type", "io"));
        params.push(attribute(ORIGIN_OFFSET).bare("type", "s8"));
    }
    for (index, part) in message.parts.iter().enumerate() {
        match &part.view {
            None => body.part(scope(index)),
            Some(view) => body.view(scope(index), view),
        }
    }
    let instances = body.instances.into_iter().collect();
    Map::default().list("params", params).list("seq", body.seq).map("instances", instances)
}

/// The keys of what stops the parser, where it would go on at the wrong place.
fn stop(types: &Types<'_>, formula: &Formula) -> Map {
    let doc = format!("Kaitai cannot compute {}, so the parser stops here.", formula.source);
    Map::default().bare("type", types.stop()).text("doc", &super::in_comment(&doc))
}

/// What the parts of a message have become so far.
#[derive(Default)]
struct Body {
    namespace: Namespace,
    seq: Vec<Map>,
    instances: Vec<(String, Map)>,
    /// Where each part that lies under an overlay starts and ends.
    extents: HashMap<usize, (String, String)>,
}

impl Body {
    /// Adds an attribute that keeps a number, and gives the expression that reads it.
    fn mark(&mut self, scope: Scope<'_>, noun: &str, value: &str) -> String {
        let id = self.claim(scope, noun);
        self.seq.push(attribute(&id).then(scope.types.mark(value)));
        id + ".value"
    }

    fn claim(&mut self, scope: Scope<'_>, noun: &str) -> String {
        self.namespace.claim(&format!("{}_{noun}", scope.ids.parts[scope.index]))
    }

    fn part(&mut self, scope: Scope<'_>) {
        let (part, id) = (scope.part(), &scope.ids.parts[scope.index]);
        // Kaitai evaluates these after it has moved on, so `rest` must be kept for them.
        let late = [
            part.count(),
            part.each.as_ref(),
            part.switch.as_ref(),
            part.align.and(part.condition.as_ref()),
        ];
        let mut late = late.into_iter().flatten().chain(part.args.iter().map(|arg| &arg.1));
        let rest =
            late.any(Formula::uses_rest).then(|| self.mark(scope, "rest", "_io.size - _io.pos"));
        let scope = Scope { rest: rest.as_deref(), ..scope };
        let condition = part.condition.as_ref().map(|x| scope.condition(x)).unwrap_or_default();

        if let Some(formula) = part.formulas().find(|x| scope.value(&x.tree).is_none()) {
            let keys = attribute(&self.claim(scope, "stop")).then(stop(scope.types, formula));
            self.seq.push(keys.text("if", &condition));
        }
        let is_over =
            |x: &Part| matches!(x.view, Some(View::Overlay(under)) if under == scope.index);
        let start =
            scope.message.parts.iter().any(is_over).then(|| self.mark(scope, "start", "_io.pos"));
        let size = part.length.as_ref().map(|length| match length.tree {
            Expression::Rest => Map::default().bare("size-eos", true),
            _ => Map::default().expression("size", &scope.number(length).text),
        });
        self.seq.push(
            attribute(id).then(scope.contents(size)).text("if", &condition).then(remark(scope)),
        );
        if let Some(start) = start {
            let end = self.mark(scope, "end", "_io.pos");
            self.extents.insert(scope.index, (start, end));
        }
        if let Some(align) = part.align {
            // Kaitai's remainder is never negative.
            let size = format!("({MESSAGE_START}.value - _io.pos) % {align}");
            let keys = attribute(&self.claim(scope, "padding")).text("size", &size);
            self.seq.push(keys.text("if", &condition));
        }
    }

    fn view(&mut self, scope: Scope<'_>, view: &View) {
        let (part, id) = (scope.part(), scope.ids.parts[scope.index].clone());
        // `rest` is what lies after the start of the view, so it cannot say where that is.
        let at = part.at();
        let circular = at.filter(|at| at.uses_rest());
        if let Some(formula) = circular.or(part.formulas().find(|x| scope.value(&x.tree).is_none()))
        {
            return self
                .instances
                .push((id, Map::default().bare("pos", 0).then(stop(scope.types, formula))));
        }
        let (place, room, is_there) = match view {
            View::At(at) => {
                let [io, origin] = scope.origin();
                let pos = format!("{origin} + {}", scope.number(at).operand());
                (
                    Map::default().bare("io", &io).text("pos", &pos),
                    format!("{io}.size - ({pos})"),
                    None,
                )
            }
            View::Overlay(under) => {
                let (start, end) = &self.extents[under];
                let is_there = scope.message.parts[*under]
                    .condition
                    .as_ref()
                    .map(|_| format!("{end} > {start}"));
                (Map::default().bare("pos", start), format!("{end} - {start}"), is_there)
            }
        };
        let is_open = match part.repeat {
            _ if part.length.is_some() => false,
            None => scope.types.spec.outline(&part.element).is_open,
            Some(Repeat::Rest) => at.is_none(),
            Some(_) => false,
        };
        let rest =
            (is_open || part.formulas().any(Formula::uses_rest)).then(|| self.claim(scope, "rest"));
        self.instances.extend(rest.as_ref().map(|id| instance(id, &room)));
        let scope = Scope { rest: rest.as_deref(), ..scope };
        let size = part.length.as_ref().map(|length| scope.number(length).text);
        let size = size.or(rest.clone().filter(|_| is_open || part.repeat.is_some()));
        let keys =
            place.then(scope.contents(size.map(|size| Map::default().expression("size", &size))));
        let condition = match (part.condition.as_ref().map(|x| scope.condition(x)), is_there) {
            (Some(own), Some(is_there)) => format!("{is_there} and ({own})"),
            (own, is_there) => own.or(is_there).unwrap_or_default(),
        };
        self.instances.push((id, keys.text("if", &condition).then(remark(scope))));
    }
}

fn remark(scope: Scope<'_>) -> Map {
    let part = scope.part();
    let remarks = [
        Some(format!("({})", parts::part_type(scope.message, part))),
        parts::checksum(part)
            .map(|checksum| format!("It is the {checksum}, which is not checked.")),
        if let Element::Fixed(field) = &part.element {
            fixed::remark(scope.types, field)
        } else {
            None
        },
    ];
    documented(&part.about, &remarks.into_iter().flatten().collect::<Vec<_>>().join(" "))
}
