//! PNG and WAVE.

use fixed::Message;
use metka_example::gallery::png::Png;
use metka_example::gallery::wav::{ChunkData, Wav};
use serde_json::json;

use crate::{check, codec, hex, sample};

#[test]
fn png_has_the_chunks_that_pngcheck_lists() {
    let header = json!({
        "width": 5, "height": 3, "bit_depth": 1, "colour_type": "Indexed", "interlaced": false,
    });
    let author = json!({
        "keyword": "Author", "language": "ru", "translated_keyword": "Автор", "text": "Ада",
    });
    let colours = json!([{ "red": 255, "blue": 0 }, { "green": 128, "blue": 255 }]);
    let expected = json!({ "chunks": [
        { "length": 13, "data": { "Header": header } },
        { "length": 10, "data": { "Text": { "keyword": "Title", "text": "Café" } } },
        { "length": 25, "data": { "CompressedText": { "keyword": "Comment" } } },
        { "length": 29, "data": { "InternationalText": author } },
        { "length": 6, "data": { "Palette": { "colours": colours } } },
        { "length": 9, "data": { "PixelSize": { "x": 2835, "y": 2835, "per_metre": true } } },
        { "length": 14, "kind": "IDAT" },
        { "length": 0, "kind": "IEND" },
    ] });
    check::<Png>(&codec("png", "Png"), &sample("pillow.png"), &expected);
}

#[test]
fn wav_without_its_last_pad_byte_has_the_values_that_soxi_gives() {
    let format =
        json!({ "encoding": "Pcm", "channels": 1, "sample_rate": 8000, "bits_per_sample": 8 });
    let expected = json!({ "container": "Riff", "chunks": [
        { "data": { "Format": format } },
        { "id": "data", "data": { "Unknown": hex([128, 200, 128, 56, 128]) }, "pad": null },
    ] });
    check::<Wav>(&codec("wav", "Wav"), &sample("python.wav"), &expected);
}

#[test]
fn big_endian_wav_has_the_values_that_soxi_gives() {
    let format =
        json!({ "encoding": "Pcm", "channels": 2, "sample_rate": 8000, "bits_per_sample": 16 });
    let expected = json!({ "container": "Rifx", "chunks": [
        { "data": { "Format": format } },
        { "id": "data", "size": 4 * 2 * 2 },
    ] });
    check::<Wav>(&codec("wav", "Wav"), &sample("sox.wav"), &expected);
}

#[test]
fn the_sizes_of_a_wav_follow_an_edit_of_its_samples() {
    let bytes = sample("python.wav");
    for (samples, pad, size) in [(&[1, 2][..], None, 38), (&[1], None, 37), (&[1], Some(0), 38)] {
        let mut wav = Wav::from_bytes(&bytes).unwrap();
        let chunk = &mut wav.chunks.to_mut().unwrap()[1];
        (chunk.data, chunk.pad) = (ChunkData::Unknown(samples), pad);
        let expected = json!({ "size": size, "chunks": [{}, { "size": samples.len() }] });
        check::<Wav>(&codec("wav", "Wav"), &wav.to_vec().unwrap(), &expected);
    }
}
