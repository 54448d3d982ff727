//! No spec of messages makes the parser or an export panic.

use fastrand::Rng;
use metka_spec::{Source, Spec};

const ROUNDS: usize = 1500;

const ITEMS: &str = "format = 1
enums.Kind.values = [{ name = 'One', value = 1 }, { name = 'Two', value = 2 }]
groups.common.fields = [{ name = 'g', type = 'u8' }]
layouts.Head.fields = [{ name = 'a', type = 'u8' }, { name = 'k', type = 'Kind', length = 1 }]
";

/// Messages that use every key. A line is the heading or the keys of a message, or a part, and `;`
/// stands between keys.
const MESSAGES: &str = "[messages.Outer]
doc = 'a'; source = 'b'; native = 'c'; code = 'koi8'; depth = 9; origin = true; order = 't == \"II\" ? little : big'
name = 't'; columns = '1-2'
name = 'n'; type = 'u16'; order = 'little'
name = 'head'; type = 'Head'
group = 'common'
const = 42; type = 'u16'; if = 'n > 1 && head.k == One'
name = 'size'; type = 'leb128'; align = 4
name = 'text'; type = 'text'; until = 0; code = 'utf-16le'
name = 'list'; type = 'Inner'; count = 'n'; each = 'size * 2'; args = { w = 'n == 1' }
name = 'body'; length = 'rest - 4'; switch = 'head.k'; cases = { One = 'Inner', _ = 'u16' }; args = { w = true }
name = 'crc'; type = 'u32'; check = 'crc32'; over = 'n..body'
name = 'far'; type = 'Head'; at = 'n / 2'
name = 'near'; type = 'bytes'; overlay = 'body'
[messages.Inner]
order = 'inherit'; args = { w = 'bool' }
name = 'n'; type = 'i24'
name = 'list'; type = 'u8'; until = 'last == 0'; length = 'w ? 2 : n'
name = 'body'; type = 'Inner'; if = 'n != 0'; args = { w = '!w' }";

/// Values that any key may get, beside those that the other keys have.
const ODD: &str = "0; 1; 3; -1; 257; 4294967295; 9223372036854775807; 1.5; false; ''; 'rest'; 'last'; \
    'Outer'; 'Kind'; 'decimal'; 'hex'; 'uint'; 'bool'; 'blank'; 'reserved'; 'f32'; 'body.n'; \
    'head.a << 126'; '-n % size'; 'n * 0'; '1 << 100'; { hex = '0d0a' }; { hex = '' }; {}; []";

fn mutated(rng: &mut Rng, changes: usize) -> String {
    let mut lines: Vec<Vec<String>> =
        MESSAGES.lines().map(|line| line.split("; ").map(str::to_owned).collect()).collect();
    let pairs: Vec<_> =
        MESSAGES.lines().flat_map(|x| x.split("; ")).filter_map(|x| x.split_once(" = ")).collect();
    let odd: Vec<_> = ODD.split("; ").collect();
    for _ in 0..changes {
        let line = rng
            .choice(lines.iter_mut().filter(|x| !x.concat().starts_with('[')).collect::<Vec<_>>())
            .unwrap();
        let (key, value) = *rng.choice(&pairs).unwrap();
        let own =
            rng.choice(&*line).and_then(|x| x.split_once(" = ")).map_or(key, |x| x.0).to_owned();
        let key = if rng.bool() { key } else { &own };
        let alike =
            pairs.iter().filter(|pair| pair.0 == key).map(|pair| pair.1).collect::<Vec<_>>();
        line.retain(|pair| !pair.starts_with(&format!("{key} = ")));
        let values = [None, Some(value), rng.choice(alike), rng.choice(&odd).copied()];
        line.extend(values[rng.usize(..values.len())].map(|value| format!("{key} = {value}")));
    }
    let messages = lines.split(|line| line.concat().starts_with('[')).skip(1);
    let messages = MESSAGES.lines().filter(|line| line.starts_with('[')).zip(messages).map(
        |(heading, lines)| {
            let parts: Vec<_> =
                lines[1..].iter().map(|keys| format!("{{ {} }}", keys.join(", "))).collect();
            format!("{heading}\n{}\nparts = [\n{}\n]\n", lines[0].join("\n"), parts.join(",\n"))
        },
    );
    [ITEMS.to_owned()].into_iter().chain(messages).collect()
}

/// Says whether the spec is valid.
fn is_valid(text: &str) -> bool {
    match Spec::parse(&Source::new("odd.toml", text)) {
        #[cfg(feature = "export")]
        Ok(spec) => {
            let export = metka_spec::export::Export::new("odd", &spec);
            drop((export.markdown(), export.c_header(), export.kaitai()));
            true
        }
        #[cfg(not(feature = "export"))]
        Ok(_) => true,
        Err(error) => {
            assert!(
                error.all().all(|x| x.line().is_some() && !x.to_string().is_empty()),
                "{error}"
            );
            false
        }
    }
}

#[test]
fn each_is_valid_or_is_refused_at_a_line() {
    let mut rng = Rng::with_seed(1);
    Spec::parse(&Source::new("odd.toml", &mutated(&mut rng, 0))).unwrap_or_else(|x| panic!("{x}"));
    let mut valid = 0;
    for round in 0..ROUNDS {
        let text = mutated(&mut rng, 1 + round % 3);
        let outcome = std::panic::catch_unwind(|| is_valid(&text));
        valid += usize::from(outcome.unwrap_or_else(|_| panic!("{text}")));
    }
    assert!(valid > ROUNDS / 20, "only {valid} are valid");
}
