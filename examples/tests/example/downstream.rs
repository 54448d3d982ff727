//! A copy of the example is built apart from this workspace, whose other members turn features on.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

struct Copy(PathBuf);

impl Copy {
    fn new(name: &str) -> Self {
        let example = Path::new(env!("CARGO_MANIFEST_DIR"));
        let copy = Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join(name));
        for file in ["src/lib.rs", "src/main.rs", "formats/transport.toml"] {
            copy.write(file, &fs::read_to_string(example.join(file)).unwrap());
        }
        // The gallery takes long to build, so only one test adds it.
        copy.write("src/gallery.rs", "");
        copy.write("Cargo.lock", &fs::read_to_string(example.join("../Cargo.lock")).unwrap());
        let metka = example.join("../runtime");
        let manifest = format!(
            r#"
            [package]
            name = "{name}"
            edition = "2024"
            [lib]
            name = "metka_example"
            [dependencies]
            fixed.workspace = true
            [workspace.dependencies]
            fixed = {{ package = "metka", path = '{}', default-features = false }}
            [profile.dev]
            panic = "abort"
            "#,
            metka.display()
        );
        copy.write("Cargo.toml", &manifest);
        copy
    }

    fn add_gallery(&self) {
        let example = Path::new(env!("CARGO_MANIFEST_DIR"));
        self.write("src/gallery.rs", include_str!("../../src/gallery.rs"));
        for entry in fs::read_dir(example.join("formats")).unwrap() {
            let file = format!("formats/{}", entry.unwrap().file_name().display());
            self.write(&file, &fs::read_to_string(example.join(&file)).unwrap());
        }
    }

    fn write(&self, file: &str, text: &str) {
        let path = self.0.join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn edit(&self, file: &str, change: impl Fn(String) -> String) {
        self.write(file, &change(fs::read_to_string(self.0.join(file)).unwrap()));
    }

    /// What cargo prints: its results if it succeeds, and its complaints if not.
    fn cargo(&self, arguments: &str) -> Result<String, String> {
        let output = Command::new(env!("CARGO"))
            .args(["--offline", "--quiet"])
            .args(arguments.split(' '))
            .env("CARGO_TARGET_DIR", self.0.with_file_name("downstream-target"))
            .env("CARGO_TERM_COLOR", "never")
            .current_dir(&self.0)
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
    }
}

#[test]
fn editing_the_spec_changes_the_code_at_the_next_build() {
    const SPEC: &str = "formats/transport.toml";
    let copy = Copy::new("edited");
    let run = || copy.cargo("run -- 47401137");
    assert!(run().unwrap().contains("stream: 17, scrambling: 0,"));

    copy.edit(SPEC, |spec| {
        spec.replace("\"11-23\"", "\"11-22\"").replace("\"24-25\"", "\"23-25\"")
    });
    assert!(run().unwrap().contains("stream: 8, scrambling: 4,"));

    copy.edit(SPEC, |spec| spec.replace("\"11-22\"", "\"11-23\""));
    let complaint = run().unwrap_err();
    assert!(complaint.contains("`scrambling` (bits 23-25) overlaps `stream`"), "{complaint}");
    assert!(complaint.contains("formats/transport.toml:25"), "{complaint}");
}

#[test]
fn without_default_features_it_needs_neither_std_nor_an_allocator() {
    let copy = Copy::new("bare");
    copy.add_gallery();
    // With `std` there would be two panic handlers, and with `alloc` an allocator would be missed.
    copy.edit("src/lib.rs", |lib| {
        lib + "#[panic_handler] fn stop(_: &core::panic::PanicInfo) -> ! { loop {} }"
    });
    copy.cargo("rustc --lib --crate-type staticlib").unwrap();

    let tree = copy.cargo("tree --edges normal,no-proc-macro --prefix none --no-dedupe").unwrap();
    let mut linked: Vec<_> = tree.lines().filter_map(|line| line.split(' ').next()).collect();
    linked.sort_unstable();
    linked.dedup();
    assert_eq!(
        linked,
        [
            "adler2",
            "bare",
            "crc",
            "crc-catalog",
            "memchr",
            "metka",
            "metka-form",
            "nom",
            "serde",
            "serde_core"
        ]
    );
}

/// The text of the first block of code in this language, from the start of some Markdown on.
fn first_block<'a>(markdown: &'a str, language: &str) -> &'a str {
    let (_, rest) = markdown.split_once(&format!("```{language}\n")).unwrap();
    rest.split_once("```").unwrap().0
}

#[test]
fn the_example_of_the_manual_needs_only_the_dependency_that_its_page_shows() {
    let (copy, page) = (Copy::new("manual"), include_str!("../../../docs/deriving.md"));
    let metka = Path::new(env!("CARGO_MANIFEST_DIR")).join("../runtime");
    let dependency = first_block(page, "toml")
        .replace("\"../metka/runtime\"", &format!("'{}'", metka.display()));
    let package =
        "[package]\nname = 'manual'\nedition = '2024'\n[workspace]\n[profile.dev]\npanic = 'abort'";
    copy.write("Cargo.toml", &format!("{package}\n{dependency}"));
    copy.write("src/lib.rs", "");
    copy.write("src/main.rs", first_block(page.split_once("## From a struct").unwrap().1, "rust"));
    copy.cargo("run").unwrap();
}

#[test]
fn a_program_holds_only_the_tables_of_the_codes_that_it_uses() {
    let copy = Copy::new("tables");
    let program = r#"
        use fixed::Layout;
        #[derive(Debug, Layout)]
        struct Card { #[field(code = "cp866")] name: fixed::Text<2> }
        fn main() {
            let card = Card::from_bytes(std::hint::black_box(b"\xF0\xA6")).unwrap();
            println!("{} {:X?}", card.name, Card { name: "Я".parse().unwrap() }.to_bytes());
        }
    "#;
    copy.write("src/main.rs", program);
    assert_eq!(copy.cargo("run").unwrap(), "Ёж Ok([9F, 20])\n");

    let name = format!("downstream-target/debug/tables{}", std::env::consts::EXE_SUFFIX);
    let binary = fs::read(copy.0.with_file_name(name)).unwrap();
    // The characters of the bytes from 80 on, which a table has in UTF-16.
    let has = |characters: &str| {
        let wanted: Vec<u8> = characters.encode_utf16().flat_map(u16::to_le_bytes).collect();
        binary.windows(wanted.len()).any(|found| found == wanted)
    };
    assert_eq!([has("АБВГДЕЖЗ"), has("ÇüéâäàåçêëèïîìÄÅ"), has("ЂЃ‚ѓ„…†‡")], [true, false, false]);
}

#[test]
fn the_png_guide_gives_a_working_program() {
    let (copy, page) = (Copy::new("retitle"), include_str!("../../../docs/png-guide.md"));
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let metka = format!(
        "{{ path = '{}', default-features = false, features = ['alloc'] }}",
        root.join("runtime").display()
    );
    let package = "[package]\nname = 'retitle'\nedition = '2024'\n[workspace]\n[profile.dev]\npanic = 'abort'";
    copy.write("Cargo.toml", &format!("{package}\n[dependencies]\nmetka = {metka}"));
    copy.write("png.toml", first_block(page, "toml"));
    copy.write("src/lib.rs", "");
    copy.write("src/main.rs", first_block(page, "rust"));
    fs::copy(root.join("samples/dot.png"), copy.0.join("dot.png")).unwrap();
    assert_eq!(copy.cargo("run -- dot.png").unwrap(), first_block(page, "text"));
    assert!(copy.cargo("run -- signed.png").unwrap().contains("pixels\nAuthor: Zoë\nTitle: Dot\n"));
}
