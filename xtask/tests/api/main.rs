//! Every public item of the libraries. A later release may add to them, and must keep them all.

use std::collections::HashSet;
use std::path::Path;
use std::process::Command;

use public_api::PublicApi;

fn api(package: &str) -> PublicApi {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("api");
    let status = Command::new(env!("CARGO"))
        .args(["rustdoc", "--quiet", "--lib", "--all-features", "--package", package])
        .args(["--", "-Zunstable-options", "--output-format=json"])
        .env("CARGO_TARGET_DIR", &target)
        .env("RUSTC_BOOTSTRAP", "1")
        .status()
        .unwrap();
    assert!(status.success());
    let json = target.join("doc").join(package.replace('-', "_")).with_extension("json");
    public_api::Builder::from_rustdoc_json(json).omit_blanket_impls(true).build().unwrap()
}

/// Auto traits that no stable program can name.
const UNSTABLE: [&str; 3] = ["Freeze", "StructuralPartialEq", "UnsafeUnpin"];

/// An item to a line. A type's traits share one, without their methods.
fn listing(api: &PublicApi) -> String {
    let (mut lines, mut trait_impls) = (Vec::<String>::new(), HashSet::new());
    for item in api.items() {
        let text = without_std_paths(&item.to_string());
        let Some((implemented, on)) = text.split_once(" for ").filter(|_| text.starts_with("impl"))
        else {
            let is_of_trait = item.parent_id().is_some_and(|id| trait_impls.contains(&id));
            if text.starts_with("pub type") || !(is_of_trait || text.starts_with("impl")) {
                lines.push(text);
            }
            continue;
        };
        trait_impls.insert(item.id());
        let name = implemented.split_once(' ').unwrap().1;
        let heading = format!("impl for {on}:");
        if !UNSTABLE.contains(&name.trim_start_matches('!')) {
            if !lines.last().is_some_and(|last| last.starts_with(&heading)) {
                lines.push(heading);
            }
            lines.last_mut().unwrap().extend([" ", name]);
        }
    }
    lines.join("\n")
}

fn without_std_paths(text: &str) -> String {
    let words = text.split_inclusive(|c: char| !(c.is_alphanumeric() || "_:".contains(c)));
    let is_std = |word: &str| {
        ["core::", "alloc::", "std::", "serde_core::"].iter().any(|root| word.starts_with(root))
    };
    words.map(|word| word.rsplit("::").next().filter(|_| is_std(word)).unwrap_or(word)).collect()
}

#[test]
#[ignore = "rustdoc's JSON is unstable, so this needs the version of Rust that Cargo.toml names"]
fn public_items() {
    for package in ["metka", "metka-conformance", "metka-spec"] {
        insta::assert_snapshot!(package, listing(&api(package)));
    }
}
