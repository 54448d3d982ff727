//! The Rust examples of the README and the docs, run as doctests.

macro_rules! pages {
    ($($page:ident = $path:literal,)*) => {
        $(
            #[doc = include_str!(concat!("../../", $path))]
            #[cfg(doctest)]
            mod $page {}
        )*

        #[cfg(test)]
        const PAGES: &[&str] = &[$($path),*];
    };
}

pages! {
    readme = "README.md",
    conformance = "docs/conformance.md",
    deriving = "docs/deriving.md",
    drive = "docs/drive.md",
    elbrus = "docs/elbrus.md",
    messages = "docs/messages-in-rust.md",
    rescuing = "docs/rescuing-a-tape.md",
}

#[test]
fn every_page_with_rust_in_it_is_listed() {
    /// A test in `examples/` follows this page.
    const BUILT_AS_A_CRATE: &str = "docs/png-guide.md";

    let root = crate::workspace_root();
    for page in walkdir::WalkDir::new(root.join("docs")).into_iter().map(Result::unwrap) {
        if std::fs::read_to_string(page.path()).is_ok_and(|text| text.contains("```rust")) {
            let mut listed = PAGES.iter().chain([&BUILT_AS_A_CRATE]);
            assert!(listed.any(|listed| root.join(listed) == page.path()), "{page:?}");
        }
    }
}
