use std::collections::BTreeSet;

use metka_spec::Builtin;

#[test]
fn no_two_builtin_specs_define_one_name() {
    let mut names = BTreeSet::new();
    for builtin in Builtin::ALL {
        for item in builtin.spec().items() {
            assert!(names.insert(item.about().name.clone()), "{}", item.about().name);
        }
    }
    assert!(names.contains("Hdr1"));
}
