//! What can be seen without a browser. The pages are kept for the tests in `browser/`.

use std::path::Path;

use rag_core::Options;
use rag_core::inspect::Explorer;

use crate::syntax::parse;
use crate::{faulty, sound};

fn kept(name: &str, explorer: Explorer<'_>) -> String {
    let page = explorer.html();
    std::fs::write(Path::new(env!("CARGO_TARGET_TMPDIR")).join(name), &page).unwrap();
    page
}

#[test]
fn the_page_is_the_same_whatever_was_read_before() {
    let text = "let x + 1 2 { + x + 3 4 }";
    let pages = [false, true].map(|is_warm| {
        let tree = sound::Tree::new(parse(text));
        let explorer = Explorer::new(tree.root(), text);
        if is_warm {
            rag_core::inspect::value(tree.root(), "climb").unwrap();
        }
        kept("rounds.html", explorer)
    });
    assert!(pages[0] == pages[1]);
}

#[test]
fn the_users_text_opens_and_closes_no_element() {
    let attack = "</script><script>document.title='broken'</script><!--<img/src=x>&amp;";
    let text = format!("# {attack}\r\n'{attack} '😀é let x 1 x\n");
    let tree = sound::Tree::new(parse(&text));
    let explorer = Explorer::new(tree.root(), &text).title(attack).error(0..1, attack);
    // Ranges that split a character, run backwards or lie past the end.
    let (emoji, end) = (text.find('😀').unwrap(), text.len());
    let ranges = [emoji + 1..emoji + 2, end..0, end + 5..usize::MAX];
    let page =
        kept("hostile.html", ranges.into_iter().fold(explorer, |it, at| it.error(at, "odd")));
    let empty = sound::Tree::new(parse(""));
    let harmless = kept("empty.html", Explorer::new(empty.root(), ""));
    assert_eq!(page.matches('<').count(), harmless.matches('<').count());
    assert!(page.contains("document.title='broken'"));
}

#[test]
fn failing_and_endless_attributes_are_shown_as_such() {
    let text = "0 5 let x x";
    let tree = faulty::Tree::with_options(parse(text), Options::new().round_limit(100));
    let page = kept("faulty.html", Explorer::new(tree.root(), text));
    for expected in ["no inverse", "unfolds without end", "Computed subtrees nest more than"] {
        assert!(page.contains(expected), "{expected}");
    }
    assert!(page.len() < 500_000, "{} bytes", page.len());
}

#[test]
fn past_its_limit_the_page_says_what_it_left_out() {
    let text = "1\n".repeat(50) + &format!("#{}\n", " comment".repeat(15)).repeat(1_000);
    let tree = sound::Tree::new(parse(&text));
    let explorer = Explorer::new(tree.root(), &text);
    let notices = ["32 nodes past the first 20 are left out.", "is cut after 100000 bytes."];
    let (whole, limited) = (explorer.html(), kept("limited.html", explorer.node_limit(20)));
    assert_eq!(notices.map(|notice| limited.contains(notice)), [true; 2]);
    assert_eq!(notices.map(|notice| whole.contains(notice)), [false; 2]);
}

#[test]
fn a_flood_of_errors_is_cut() {
    let tree = sound::Tree::new(parse("1"));
    let explorer =
        (0..1_001).fold(Explorer::new(tree.root(), "1"), |it, _| it.error(0..1, "flood"));
    let page = explorer.html();
    assert_eq!(page.matches("flood").count(), 1_000);
    assert!(page.contains("Only 1000 of 1001 errors are marked."));
}
