//! Other people's tools read what Metka writes.

use crate::common::Scratch;

#[track_caller]
fn peer(dir: &Scratch, line: &str) -> String {
    let mut words = line.split(' ');
    let program = words.next().unwrap();
    let output = dir
        .command(program)
        .args(words)
        .output()
        .unwrap_or_else(|error| panic!("{program}: {error}"));
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{line}: {said}");
    said
}

fn cards(count: usize) -> String {
    (0..count)
        .flat_map(|number| [format!("{:.<79}", format!("CARD {number}")), "\n".into()])
        .collect()
}

#[test]
#[ignore = "needs mtdump, from simh"]
fn mtdump_reads_simh_e11_and_tpc() {
    let dir = Scratch::new();
    dir.write("A", cards(26));
    for (image, flag) in [("a.tap", "-s"), ("a.e11", "-e"), ("a.tpc", "-c")] {
        dir.run(&format!("create {image} A")).exits(0);
        let dump = peer(&dir, &format!("mtdump {flag} {image}"));
        let objects = dump.lines().filter(|line| line.starts_with("Obj")).map(|line| {
            line.split_once("length = ")
                .map_or("*", |(_, length)| length.split(' ').next().unwrap())
        });
        assert_eq!(
            objects.collect::<Vec<_>>().join(" "),
            "80 80 80 * 1975 79 * 80 80 * *",
            "{dump}"
        );
        assert!(dump.contains("end of logical tape"), "{dump}");
    }
}

#[test]
#[ignore = "needs hetmap and hetget, from hercules"]
fn hercules_maps_aws_and_het_and_gets_fixed_records() {
    let dir = Scratch::new();
    dir.write("A", "FIRST\n").write("B", cards(500));
    for image in ["a.aws", "a.het"] {
        dir.run(&format!("create {image} A B --volume PAY001")).exits(0);
        let map = peer(&dir, &format!("hetmap {image}"));
        for fact in [
            "Volume Serial       : 'PAY001'",
            "Record Length       : '00079'",
            "Blocks              : 20\n",
        ] {
            assert!(map.contains(fact), "{fact} in {map}");
        }
        peer(&dir, &format!("hetget {image} got 2"));
        assert!(dir.read("got") == cards(500).replace('\n', "").as_bytes(), "{image}");
    }
}

#[test]
#[ignore = "needs hetget, from hercules"]
fn hetget_gets_the_records_of_ibm_tapes() {
    let dir = Scratch::new();
    let ragged: String =
        (1..900).flat_map(|length| ["Ab1.".repeat(length % 40 + 1), "\n".into()]).collect();
    dir.write("CARDS", cards(900)).write("RAGGED", &ragged);
    for (format, file) in [("F", "CARDS"), ("FB", "CARDS"), ("V", "RAGGED"), ("VB", "RAGGED")] {
        for extension in ["aws", "het"] {
            let image = format!("{format}.{extension}");
            dir.run(&format!("create {image} {file} {file} --standard ibm --format {format}"))
                .exits(0);
            assert!(
                peer(&dir, &format!("hetmap -d {image}")).contains(&format!("recfm={format} "))
            );
            peer(&dir, &format!("hetget -a {image} got 2"));
            assert!(dir.read("got") == dir.read(file), "{image}");
        }
    }
}

#[test]
#[ignore = "needs hetget, from hercules"]
fn hetget_gets_the_data_of_spanned_records() {
    let dir = Scratch::new();
    dir.write("CARDS", cards(30));
    for format in ["VS", "VBS"] {
        let flags = format!("--standard ibm --format {format} --block-length 50");
        dir.run(&format!("create {format}.aws CARDS {flags}")).exits(0);
        peer(&dir, &format!("hetget -u {format}.aws got 1"));
        let got = dir.read("got").into_iter().map(|byte| metka::Code::Ebcdic037.decode(byte));
        assert_eq!(got.collect::<Option<String>>(), Some(cards(30).replace('\n', "")), "{format}");
    }
}

#[test]
#[ignore = "needs hetinit, from hercules"]
fn an_initialised_ibm_volume_is_that_of_hetinit() {
    let dir = Scratch::new();
    dir.run("create ours.aws --standard ibm --volume ABC123 --owner ME").exits(0);
    peer(&dir, "hetinit -d theirs.aws ABC123 ME");
    assert_eq!(dir.read("ours.aws"), dir.read("theirs.aws"));
}
