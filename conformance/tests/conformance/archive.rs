//! Certifying folders, and the three reports.

use std::fs;
use std::path::Path;

use metka::Standard;
use metka_conformance::Checker;
use metka_conformance::archive::{Archive, Certificate};

use crate::tape::{image, kit, patch, single};

fn certify(folder: &Path) -> Certificate {
    let reports = folder.join("report");
    let certificate =
        Checker::new().certify_archive(&Archive::new([folder]).report_folder(&reports)).unwrap();
    certificate.write(&reports).unwrap();
    certificate
}

fn reports(folder: &Path) -> [String; 3] {
    ["report.json", "junit.xml", "report.html"]
        .map(|name| fs::read_to_string(folder.join("report").join(name)).unwrap())
}

/// Every set of the kit has the same identifiers, and many have the same file names.
#[test]
fn the_volumes_of_like_sets_are_not_mixed_up() {
    let (folder, kit) = (tempfile::tempdir().unwrap(), kit(Standard::Gost));
    kit.write(folder.path()).unwrap();
    let levels = Archive::new((1..=4).map(|level| folder.path().join(format!("level-{level}"))));
    let certificate = Checker::new().certify_archive(&levels).unwrap();
    assert_eq!(certificate.sets.len(), kit.samples.len());
    for sample in &kit.samples {
        let paths: Vec<_> =
            sample.volumes.iter().map(|image| folder.path().join(image.name())).collect();
        let set = certificate.sets.iter().find(|set| set.images[0].path == paths[0]).unwrap();
        assert!(set.images.iter().map(|image| &image.path).eq(&paths), "{}", sample.name);
        assert_eq!(set.report.levels, sample.levels);
    }
    assert!(certificate.conforms(), "{:?}", certificate.unreadable);
}

#[test]
fn the_same_input_gives_the_same_reports_and_every_link_has_its_target() {
    let folder = tempfile::tempdir().unwrap();
    kit(Standard::Gost).write(folder.path()).unwrap();
    certify(folder.path());
    let first = reports(folder.path());
    certify(folder.path());
    assert!(first == reports(folder.path()));

    let html = &first[2];
    let targets: Vec<_> =
        html.split("href=\"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    assert!(targets.len() > 100 && !html.contains("src="));
    for target in targets {
        assert!(
            html.contains(&format!("id=\"{}\"", target.strip_prefix('#').unwrap())),
            "{target}"
        );
    }
}

#[test]
fn what_is_no_image_is_listed_and_the_rest_is_checked() {
    let folder = tempfile::tempdir().unwrap();
    let card = b"\x04\0\0\0CARD\x04\0\0\0\0\0\0\0\0\0\0\0";
    for (name, bytes) in
        [("a.tap", &b""[..]), ("b.tap", card), ("notes.txt", b"Reels from the cellar.\n")]
    {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    let certificate = certify(folder.path());
    assert!(
        certificate.unreadable[0].path.ends_with("a.tap")
            && certificate.skipped[0].path.ends_with("notes.txt")
    );
    // As `sha256sum` gives it.
    assert_eq!(
        certificate.sets[0].images[0].sha256,
        "e10f23883cb4b6d071235239752fbb53cbbdac9b91fbdf17e188e8fa702bbd81"
    );
    assert!(reports(folder.path())[1].contains(r#"tests="2" failures="1" errors="1""#));
}

#[test]
fn text_from_a_tape_stays_text() {
    let folder = tempfile::tempdir().unwrap();
    let volume = patch(single("", &["CARD"]), "HDR1 EOF1", 5, "<script>\"&\x01");
    fs::write(folder.path().join("a&b.tap"), image("", &volume).bytes().unwrap()).unwrap();
    certify(folder.path());
    for report in &reports(folder.path())[1..] {
        assert!(report.contains("&lt;script&gt;") && report.contains("a&amp;b.tap"));
        assert!(!report.contains("<script") && !report.contains('\x01'));
    }
}
