//! Installs Metka outside the checkout in both ways that users have, and follows the README.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, ensure};

use crate::{cargo, workspace_root};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const LIBRARIES: [&str; 5] =
    ["metka-form", "metka-spec", "metka-codegen", "metka", "metka-conformance"];

pub(crate) fn run() -> anyhow::Result<()> {
    let scratch = tempfile::tempdir()?;
    let outside = Outside(scratch.path());

    // In a used target folder, Cargo verifies a package against stale copies of the others.
    let mut package = cargo::command("package --workspace --exclude xtask --locked --allow-dirty");
    package.envs(outside.variables());
    cargo::run(package)?;

    // The packages stand in for a registry.
    let unpacked = |name| outside.0.join(format!("target/package/{name}-{VERSION}"));
    let patches = LIBRARIES.map(|name| format!("{name}.path = '{}'", unpacked(name).display()));
    outside.try_out(
        "packages",
        &["--path", &unpacked("metka-cli").to_string_lossy(), "--offline"],
        &format!("version = '{VERSION}'"),
        &format!("[patch.crates-io]\n{}", patches.join("\n")),
    )?;

    let root = workspace_root().to_string_lossy().replace('\\', "/");
    let address = format!("file:///{}", root.trim_start_matches('/'));
    let source = format!("git = '{address}'");
    outside.try_out("git", &["--git", &address, "--locked", "metka-cli"], &source, "")
}

struct Outside<'a>(&'a Path);

impl Outside<'_> {
    fn variables(&self) -> [(&'static str, std::path::PathBuf); 2] {
        [("CARGO_TARGET_DIR", self.0.join("target")), ("CARGO_PROFILE_DEV_DEBUG", "false".into())]
    }

    /// Runs the README's first command with the installed binary, and its example in a new crate.
    fn try_out(
        &self,
        way: &str,
        install: &[&str],
        source: &str,
        config: &str,
    ) -> anyhow::Result<()> {
        let folder = self.0.join(way);
        let write = |name: &str, contents: &[u8]| {
            let path = folder.join(name);
            fs::create_dir_all(path.parent().unwrap_or(&folder))?;
            fs::write(path, contents)
        };
        let cargo = |words: &str, more: &[&str]| {
            let mut command = cargo::command(words);
            command.args(more).current_dir(&folder).envs(self.variables());
            cargo::run(command)
        };
        let readme = fs::read_to_string(workspace_root().join("README.md"))?;

        write(".cargo/config.toml", config.as_bytes())?;
        cargo("install --debug --root . --config .cargo/config.toml", install)?;
        let (line, shown) = block(&readme, "console")?.split_once('\n').unwrap_or_default();
        let (_, arguments) = line.split_once(" -- ").context("the README does not run metka")?;
        write("samples/payroll.tap", &fs::read(workspace_root().join("samples/payroll.tap"))?)?;
        let mut metka = Command::new(folder.join(format!("bin/metka{EXE_SUFFIX}")));
        let output = metka.args(arguments.split(' ')).current_dir(&folder).output()?;
        let is_as_shown = output.status.success() && output.stdout == shown.as_bytes();
        ensure!(is_as_shown, "installed from {way}, `metka {arguments}` gives {output:?}");

        let manifest = format!(
            "[package]\nname = 'user'\nedition = '2024'\n[workspace]\n\
             [dependencies]\nmetka = {{ {source}, default-features = false }}\n"
        );
        write("Cargo.toml", manifest.as_bytes())?;
        write("src/main.rs", block(&readme, "rust")?.as_bytes())?;
        cargo("run", &[])
    }
}

/// The first block of code in a language.
fn block<'a>(page: &'a str, language: &str) -> anyhow::Result<&'a str> {
    let rest = page.split_once(&format!("```{language}\n")).map(|(_, rest)| rest);
    let code = rest.and_then(|rest| rest.split("```").next());
    code.with_context(|| format!("the README has no {language} block"))
}
