use crate::bytes;
use crate::common::Scratch;

#[test]
fn an_image_returns_through_all_five_containers() {
    let dir = Scratch::new();
    dir.write("A", bytes(5001)).run("create 0.tap A").exits(0);
    let run = dir.run("convert 0.tap 1.e11").exits(0);
    assert_eq!(run.stdout, "1.e11: 8 blocks and 4 marks, from simh to e11\n");
    for step in ["1.e11 2.tpc", "2.tpc 3.aws", "3.aws 4.img --to het", "4.img 5.tap"] {
        dir.run(&format!("convert {step}")).exits(0);
    }
    assert_eq!(dir.read("5.tap"), dir.read("0.tap"));
}

#[test]
fn a_loss_needs_leave_and_damage_is_status_1() {
    let dir = Scratch::new();
    dir.write("bad.tap", b"\x02\0\0\0OK\x02\0\0\0\x02\0\0\x80NO\x02\0\0\x80\0\0\0\0\0\0\0\0")
        .write("b.aws", "mine");
    let refusals = [
        "convert bad.tap a.aws",
        "convert bad.tap b.aws --lossy",
        "convert bad.tap bad.tap --force",
    ];
    let refusals = refusals.map(|line| dir.refuses(line)).concat();
    insta::assert_snapshot!(format!(
        "{refusals}\n{}",
        dir.run("convert bad.tap b.aws --lossy --force")
    ));
    assert_eq!(
        dir.run("convert bad.tap c.e11 --json").exits(1).json()["problems"][0]["offset"],
        10
    );
}
