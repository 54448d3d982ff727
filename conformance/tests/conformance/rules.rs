//! Each rule has a tape that breaks only it, and a near miss that passes.

use std::fmt::Write;

use metka::Standard;
use metka_conformance::kit::{RuleTapes, Tapes};
use metka_conformance::{Checker, Report, Rule, STANDARDS, Severity};

use crate::tape::{kit, rules, sketch};

fn judge(standard: Standard, of: &RuleTapes, tapes: &Tapes) -> Report {
    let checker = of.level.into_iter().fold(Checker::new().standard(standard), Checker::level);
    checker.check(tapes.volumes.clone()).unwrap()
}

#[test]
fn each_rule_has_its_tapes_in_each_standard_that_has_it() {
    for &standard in STANDARDS {
        let due: Vec<_> =
            Rule::ALL.iter().filter(|rule| !rule.clauses(standard).is_empty()).collect();
        let kit = kit(standard);
        assert_eq!(kit.rules.iter().map(|tapes| &tapes.rule).collect::<Vec<_>>(), due);
    }
    for rule in Rule::ALL {
        assert!(STANDARDS.iter().any(|&standard| !rule.clauses(standard).is_empty()), "{rule}");
        assert_eq!(rule.name().parse::<Rule>().unwrap(), *rule);
    }
}

#[test]
fn a_breach_gives_one_finding_against_its_rule() {
    for &standard in STANDARDS {
        for tapes in kit(standard).rules {
            let report = judge(standard, &tapes, &tapes.breach);
            assert_eq!(rules(&report), [tapes.rule.name()], "{standard}\n{report}");
            assert!(tapes.rule.clauses(standard).contains(&report.findings[0].clause), "{report}");
            assert_eq!(report.conforms(), tapes.rule.severity() != Severity::Error, "{report}");
            assert!(
                report.conforms() || tapes.level.is_some() != report.levels.is_empty(),
                "{report}"
            );
        }
    }
}

#[test]
fn a_near_miss_gives_no_finding() {
    for &standard in STANDARDS {
        for tapes in kit(standard).rules {
            let report = judge(standard, &tapes, &tapes.near_miss);
            assert!(
                report.findings.is_empty() && report.conforms(),
                "{standard} {}\n{report}",
                tapes.rule
            );
        }
    }
}

#[test]
fn findings_read_as_they_should() {
    for &standard in STANDARDS {
        let mut page = String::new();
        for tapes in kit(standard).rules {
            let RuleTapes { rule, breach, near_miss, .. } = &tapes;
            let finding = &judge(standard, &tapes, breach).findings[0];
            write!(
                page,
                "## {rule}\nNear miss: {}\n{}",
                near_miss.description,
                sketch(&near_miss.volumes)
            )
            .unwrap();
            writeln!(
                page,
                "Breach: {}\n{}{finding}\n",
                breach.description,
                sketch(&breach.volumes)
            )
            .unwrap();
        }
        insta::assert_snapshot!(standard.name(), page);
    }
}
