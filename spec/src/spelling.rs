//! Suggestions for misspelt names.

/// Advice for someone who wrote `found` where one of `known` belongs.
pub fn advice<'a>(found: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    const LISTED: usize = 30;
    let known: Vec<&str> = known.into_iter().collect();
    if let Some(nearest) = nearest(found, &known) {
        return format!("did you mean `{nearest}`?");
    }
    let listed: Vec<String> = known.iter().take(LISTED).map(|name| format!("`{name}`")).collect();
    match known.len() {
        0 => "none is defined".to_owned(),
        1..=LISTED => format!("use one of {}", listed.join(", ")),
        all => format!("use one of {} and {} more", listed.join(", "), all - LISTED),
    }
}

fn nearest<'a>(found: &str, known: &[&'a str]) -> Option<&'a str> {
    let letters = |name: &str| name.to_lowercase().chars().take(64).collect::<Vec<_>>();
    let found = letters(found);
    let near = known.iter().filter_map(|&name| {
        let distance = distance(&found, &letters(name));
        // Of names that are equally near, prefer one that was only cut short.
        let rank = (distance, !letters(name).starts_with(&found));
        (distance <= found.len().div_ceil(3)).then_some((rank, name))
    });
    near.min_by_key(|(rank, _)| *rank).map(|(_, name)| name)
}

/// Levenshtein's distance.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut row: Vec<usize> = (0..=b.len()).collect();
    for x in a {
        let mut diagonal = row[0];
        row[0] += 1;
        for (j, y) in b.iter().enumerate() {
            let cost = (diagonal + usize::from(x != y)).min(row[j] + 1).min(row[j + 1] + 1);
            diagonal = std::mem::replace(&mut row[j + 1], cost);
        }
    }
    row[b.len()]
}
