//! `docs/tour.md` and `docs/go.md` against the source that they describe.

use std::fs;
use std::path::{Path, PathBuf};

const TOUR: &str = include_str!("../docs/tour.md");
const GO: &str = include_str!("../docs/go.md");
const SPL_ASPECTS: &str = "../spl/src/aspects";

fn from_docs(link: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs").join(link)
}

fn links(text: &str) -> impl Iterator<Item = &str> {
    text.split("](").skip(1).map(|rest| rest.split_once(')').unwrap().0)
}

fn aspects(folder: &str) -> String {
    let files = from_docs(folder).read_dir().unwrap();
    files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap()).collect()
}

/// Whether `source` has the group `Name`, or the function `Owner::name`.
fn defines(source: &str, path: &str) -> bool {
    let Some((owner, name)) = path.rsplit_once("::") else {
        return source.contains(&format!("pub enum {path} {{"));
    };
    let blocks = source.split(&format!("\n    impl {owner} {{\n")).skip(1).collect::<Vec<_>>();
    let mut bodies = blocks.iter().map(|rest| rest.split_once("\n    }\n").unwrap().0);
    bodies.any(|body| body.contains(&format!(" fn {name}(")))
}

#[test]
fn each_function_is_where_the_tour_says() {
    let aspects = aspects(SPL_ASPECTS);
    let mut checked = 0;
    for line in TOUR.split("```").step_by(2).flat_map(str::lines) {
        let file = links(line).last().filter(|_| line.starts_with('|'));
        let source = file.map(|file| fs::read_to_string(from_docs(file)).unwrap());
        let spans = line.split('`').skip(1).step_by(2);
        for path in spans.filter(|span| source.is_some() || span.contains("::")) {
            assert!(defines(source.as_ref().unwrap_or(&aspects), path), "no `{path}`: {line}");
            checked += 1;
        }
    }
    assert!(checked >= 50, "only {checked} names were found");
}

#[test]
fn each_excerpt_is_verbatim() {
    let unindented = |text: &str| text.lines().map(str::trim).collect::<Vec<_>>().join("\n");
    for (page, folder) in [(TOUR, SPL_ASPECTS), (GO, "../examples/go/src/aspects")] {
        let aspects = unindented(&aspects(folder));
        let excerpts: Vec<&str> =
            page.split("```").skip(1).step_by(2).filter(|it| !it.starts_with("sh")).collect();
        assert!(!excerpts.is_empty());
        for excerpt in excerpts {
            let code = excerpt.strip_prefix("rust\n").unwrap();
            assert!(aspects.contains(&unindented(code)), "not in the source:\n{code}");
        }
    }
}

#[test]
fn each_link_leads_to_a_file() {
    for link in links(TOUR).chain(links(GO)) {
        let file = link.split_once('#').map_or(link, |(file, _)| file);
        assert!(from_docs(file).exists(), "{link}");
    }
}
