//! Packet captures. The values are those of `tcpdump -ttnevvS`.

use metka_example::gallery::pcap::Pcap;
use serde_json::{Value as Json, json};

use crate::{check, codec, hex, sample};

fn packet(length: u32, payload: &Json) -> Json {
    let frame =
        json!({ "source": "020000000001", "destination": "020000000002", "payload": payload });
    json!({ "original_length": length, "frame": { "Ethernet": frame } })
}

fn udp(data: &str) -> Json {
    json!({ "Udp": { "source_port": 4000, "destination_port": 4001, "data": hex(data) } })
}

/// TCP with options in both headers, and UDP in a padded frame.
fn first_packets(fraction: u32) -> [Json; 2] {
    let tcp = json!({
        "source_port": 4000, "destination_port": 80, "sequence": 1000, "window": 8192,
        "checksum": 0xe04a, "control": { "syn": true, "ack": false }, "options": "020405b4",
    });
    let ip = json!({
        "head": { "id": 1, "total_length": 48 }, "time_to_live": 64, "options": "94040000",
        "source": [192, 0, 2, 1], "destination": [192, 0, 2, 2], "payload": { "Tcp": tcp },
    });
    let mut first = packet(62, &json!({ "Ipv4": ip }));
    (first["seconds"], first["fraction"]) = (json!(1_000_000_000), json!(fraction));
    [first, packet(60, &json!({ "Ipv4": { "payload": udp("hi"), "trailing": hex([0; 16]) } }))]
}

#[test]
fn a_big_endian_capture_has_the_packets_that_tcpdump_shows() {
    let expected =
        json!({ "magic": "BigNano", "snap_length": 65535, "packets": first_packets(250_000_000) });
    check::<Pcap>(&codec("pcap", "Pcap"), &sample("big.pcap"), &expected);
}

#[test]
fn a_capture_with_fragments_and_a_cut_packet_has_the_packets_that_tcpdump_shows() {
    let mut tagged = packet(
        77,
        &json!({ "Ipv6": {
        "payload_length": 19, "source": [0x2001, 0xdb8, 0, 0, 0, 0, 0, 1],
        "payload": { "Extension": { "payload": udp("six") } },
    } }),
    );
    tagged["frame"]["Ethernet"]["vlan"] = json!(7);
    let tcp = json!({ "Tcp": {
        "acknowledgment": 1001, "checksum": 0xb111, "control": { "psh": true }, "data": hex("ok"),
    } });
    let fragment = |offset: u32, more: bool, payload: Json| {
        let head = json!({ "id": 9, "fragment_offset": offset / 8, "more_fragments": more });
        packet(50, &json!({ "Ipv4": { "head": head, "payload": payload } }))
    };
    let mut cut =
        packet(242, &json!({ "Ipv4": { "head": { "total_length": 228 }, "payload": null } }));
    cut["captured_length"] = json!(96);
    let others = [
        tagged,
        packet(76, &json!({ "Ipv6": { "hop_limit": 64, "payload": tcp } })),
        fragment(0, true, json!({})),
        fragment(16, false, json!({ "Unknown": hex([b'x'; 16]) })),
        cut,
        json!({ "original_length": 42, "frame": { "Ethernet": { "ether_type": 0x0806 } } }),
    ];
    let packets = [&first_packets(250_000)[..], &others].concat();
    let expected = json!({ "magic": "LittleMicro", "snap_length": 96, "packets": packets });
    check::<Pcap>(&codec("pcap", "Pcap"), &sample("little.pcap"), &expected);
}
