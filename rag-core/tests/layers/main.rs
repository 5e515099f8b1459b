//! The top-level modules of each `rag-*` crate are layers: they import each other in one direction,
//! and a type's own methods stand in its layer.

mod modules;
mod paths;
mod rules;
mod samples;

use std::fs;
use std::path::Path;

use self::modules::Crate;

#[test]
fn no_modules_import_each_other_in_a_circle() {
    assert_no_crate_has(rules::circles);
}

#[test]
fn inherent_impls_stand_in_the_module_of_their_type() {
    assert_no_crate_has(rules::stray_impls);
}

fn assert_no_crate_has(faults: fn(&Crate) -> Vec<String>) {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap();
    let mut checked = Vec::new();
    let mut found = Vec::new();
    for entry in fs::read_dir(workspace).unwrap() {
        let name = entry.unwrap().file_name().to_string_lossy().into_owned();
        let source = workspace.join(&name).join("src");
        if name.starts_with("rag-") && source.join("lib.rs").is_file() {
            let parsed = Crate::parse(&|file| fs::read_to_string(source.join(file)).ok());
            found.extend(faults(&parsed).iter().map(|fault| format!("{name}: {fault}")));
            checked.push(name);
        }
    }
    assert!(["rag-core", "rag-macros"].iter().all(|name| checked.iter().any(|it| it == name)));
    found.sort();
    assert!(found.is_empty(), "\n{}", found.join("\n"));
}
