//! What breaks the layers.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use crate::modules::Crate;
use crate::paths::Path;

/// For each top-level module, the others that it names, each with a file that does so.
type Imports = BTreeMap<String, BTreeMap<String, PathBuf>>;

/// A line for each module on a circle, with its imports that lead back to it.
pub fn circles(parsed: &Crate) -> Vec<String> {
    let imports = imports(parsed);
    let line = |(module, others): (&String, &BTreeMap<String, PathBuf>)| {
        let back = others.iter().filter(|(other, _)| reached(&imports, other).contains(module));
        let back: Vec<_> = back.map(|(other, file)| format!("{other} ({})", shown(file))).collect();
        (!back.is_empty()).then(|| format!("{module} -> {}", back.join(", ")))
    };
    imports.iter().filter_map(line).collect()
}

/// A line for each inherent impl outside the top-level module of its type. Whoever calls its
/// methods depends on it without naming it, so no circle would show.
pub fn stray_impls(parsed: &Crate) -> Vec<String> {
    let mut lines = Vec::new();
    for (place, module) in &parsed.modules {
        for ty in &module.impls {
            // A type that cannot be seen is made by a macro, in the module that it is taken from.
            let written = parsed.absolute(place, ty);
            let definition = parsed
                .definition(&written)
                .or_else(|| parsed.imported(&written))
                .unwrap_or(written);
            if definition[..definition.len() - 1].first() != place.first() {
                lines.push(format!(
                    "{} has an impl of {}",
                    shown(&module.file),
                    definition.join("::")
                ));
            }
        }
    }
    lines
}

fn imports(parsed: &Crate) -> Imports {
    let tops = parsed.modules.keys().filter_map(|path| path.first());
    let mut imports: Imports = tops.map(|top| (top.clone(), BTreeMap::new())).collect();
    let tops: Vec<String> = imports.keys().cloned().collect();
    for (place, module) in &parsed.modules {
        let Some(top) = place.first() else { continue };
        for mention in &module.mentions {
            let named: Path = match parsed.absolute(place, mention).first() {
                Some(name) if name == "*" => tops.clone(),
                Some(name) if tops.contains(name) => vec![name.clone()],
                Some(name) => {
                    let exported = std::slice::from_ref(name);
                    let source = parsed.imported(exported).or_else(|| parsed.definition(exported));
                    source.into_iter().flatten().take(1).collect()
                }
                None => vec![],
            };
            for other in named.into_iter().filter(|other| other != top && tops.contains(other)) {
                imports.get_mut(top).unwrap().entry(other).or_insert_with(|| module.file.clone());
            }
        }
    }
    imports
}

fn reached<'a>(imports: &'a Imports, start: &str) -> BTreeSet<&'a String> {
    let mut seen = BTreeSet::new();
    let mut waiting = Vec::from_iter(imports[start].keys());
    while let Some(module) = waiting.pop() {
        if seen.insert(module) {
            waiting.extend(imports[module].keys());
        }
    }
    seen
}

fn shown(file: &std::path::Path) -> String {
    file.to_string_lossy().replace('\\', "/")
}
