//! `metka check --explain`

use std::io::{self, Write};

use metka_conformance::{Rule, STANDARDS};
use serde_json::{Map, Value, json};

use crate::output::{self, STRONG};
use crate::table::Column::Left;
use crate::table::Table;

/// Explains one rule, or lists them all.
pub(super) fn print(rule: Option<Rule>, json: bool) -> io::Result<()> {
    let mut out = output::stdout();
    match (rule, json) {
        (Some(rule), true) => return output::json(&describe(rule)),
        (None, true) => {
            let rules: Vec<_> = Rule::ALL.iter().copied().map(describe).collect();
            return output::json(&json!({ "rules": rules }));
        }
        (Some(rule), false) => {
            writeln!(out, "{STRONG}{rule}{STRONG:#} ({})\n", rule.severity())?;
            writeln!(out, "{}\n{}\n", rule.summary(), rule.explanation())?;
            for &standard in STANDARDS {
                match rule.clauses(standard) {
                    [] => writeln!(out, "{}: no such rule", standard.title())?,
                    clauses => writeln!(out, "{}: {}", standard.title(), clauses.join(", "))?,
                }
            }
        }
        (None, false) => {
            let mut table = Table::new(&[Left("Rule"), Left("Requirement")]);
            for rule in Rule::ALL {
                table.row(&[rule, &rule.summary()]);
            }
            table.print(&mut out)?;
        }
    }
    out.flush()
}

fn describe(rule: Rule) -> Value {
    let clauses =
        STANDARDS.iter().map(|&standard| (standard.name().into(), json!(rule.clauses(standard))));
    json!({
        "rule": rule,
        "severity": rule.severity(),
        "summary": rule.summary(),
        "explanation": rule.explanation(),
        "clauses": clauses.collect::<Map<_, _>>(),
    })
}
