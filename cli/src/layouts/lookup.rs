//! Finds the spec and the layout that a command line names.

use std::path::Path;

use anyhow::bail;
use metka_spec::model::{About, Item};
use metka_spec::{Builtin, Source, Spec, advice};

use crate::stream;

/// A spec, with the name of its file without the folder and the extension.
pub(super) struct Loaded {
    pub(super) name: String,
    pub(super) spec: Spec,
}

/// An item, and the spec that it is in.
pub(crate) struct SpecItem {
    pub(crate) spec: Spec,
    /// The item's name as the spec spells it.
    pub(crate) name: String,
}

impl SpecItem {
    pub(crate) fn item(&self) -> Item<'_> {
        self.spec.item(&self.name).expect("the name was taken from the spec")
    }
}

/// The text of a spec file, or of the built-in spec of that name if there is no such file.
pub(super) fn source(path: &Path) -> anyhow::Result<Source> {
    match path.to_str().and_then(Builtin::named) {
        _ if stream::is_dash(path) => stream::source(path),
        Some(builtin) if !path.is_file() => Ok(builtin.source()),
        _ => Source::read(path).map_err(|error| {
            if path.exists() || path.extension().is_some() {
                return error.into();
            }
            let names: Vec<_> = Builtin::ALL.iter().map(|builtin| builtin.name()).collect();
            error.with_help(format!("the built-in specs are {}", names.join(", "))).into()
        }),
    }
}

pub(super) fn load(path: &Path) -> anyhow::Result<Loaded> {
    let stem = stream::named_file(Some(path)).map(|path| path.file_stem().unwrap_or_default());
    let name = stem.map_or("spec".into(), |stem| stem.to_string_lossy().into_owned());
    Ok(Loaded { name, spec: Spec::parse(&source(path)?)? })
}

/// The spec that is named, or else every built-in one.
pub(super) fn load_or_builtins(path: Option<&Path>) -> anyhow::Result<Vec<Loaded>> {
    let builtin =
        |builtin: &Builtin| Loaded { name: builtin.name().to_owned(), spec: builtin.spec() };
    path.map_or_else(
        || Ok(Builtin::ALL.iter().map(builtin).collect()),
        |path| Ok(vec![load(path)?]),
    )
}

/// A layout or a family, from `--spec` or else built in.
pub(crate) fn layout(spec: Option<&Path>, name: &str) -> anyhow::Result<SpecItem> {
    let found = item(spec, name)?;
    if let Item::Enum(_) = found.item() {
        bail!("`{}` is an enum, not a layout; name a layout that has a field of it", found.name);
    }
    Ok(found)
}

/// A layout, a family or an enum, from `--spec` or else built in.
pub(super) fn item(spec: Option<&Path>, name: &str) -> anyhow::Result<SpecItem> {
    let mut specs = load_or_builtins(spec)?;
    let (index, name) = search(&specs, spec, name)?;
    Ok(SpecItem { spec: specs.swap_remove(index).spec, name })
}

/// Which of the specs has an item, and the item's name. A name may be given in any case, or as a
/// source document has it, as long as only one item answers to it.
pub(super) fn search(
    specs: &[Loaded],
    path: Option<&Path>,
    name: &str,
) -> anyhow::Result<(usize, String)> {
    let all = || {
        let indexed = specs.iter().enumerate();
        indexed
            .flat_map(|(index, loaded)| loaded.spec.items().map(move |item| (index, item.about())))
    };
    let folded = name.to_lowercase();
    let tests: [&dyn Fn(&About) -> bool; 3] =
        [&|about| about.name == name, &|about| about.name.to_lowercase() == folded, &|about| {
            about.natives.iter().any(|native| native.name.to_lowercase() == folded)
        }];
    for test in tests {
        match all().filter(|(_, about)| test(about)).collect::<Vec<_>>()[..] {
            [] => {}
            [(index, about)] => return Ok((index, about.name.clone())),
            ref several => {
                let names: Vec<_> = several.iter().map(|(_, about)| about.name.as_str()).collect();
                bail!("`{name}` may be any of {}; name one of them", names.join(", "));
            }
        }
    }
    let advice = advice(name, all().map(|(_, about)| about.name.as_str()));
    match path {
        Some(path) => bail!("{} has no layout `{name}`; {advice}", path.display()),
        None if Path::new(name).is_file() => {
            bail!("{name} is a file, but a layout's name comes first; give a spec file with --spec")
        }
        None if advice.ends_with('?') => bail!("no layout `{name}` is built in; {advice}"),
        None => bail!("no layout `{name}` is built in; see `metka spec list`, or give --spec FILE"),
    }
}
