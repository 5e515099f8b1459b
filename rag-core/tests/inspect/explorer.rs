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
    let emoji = text.find('😀').unwrap();
    let end = text.len();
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
    let tree =
        faulty::Tree::with_options(parse(text), Options::new().round_limit(100).nesting_limit(100));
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
    let whole = explorer.html();
    let limited = kept("limited.html", explorer.node_limit(20));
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

#[rag_core::aspect(crate::ast)]
mod costly {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    pub static PRINTS: AtomicUsize = AtomicUsize::new(0);

    #[derive(Clone, PartialEq, rag_core::Value)]
    pub struct Height(usize);

    impl std::fmt::Debug for Height {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            PRINTS.fetch_add(1, Relaxed);
            write!(f, "height {}", self.0)
        }
    }

    impl Root {
        #[syn]
        fn spans(self) -> usize {
            self.terms()
                .iter()
                .filter_map(|term| term.cast::<Term::Int>())
                .map(|it| it.span().len())
                .sum()
        }

        #[syn(uncached)]
        fn passes_on(self) -> usize {
            self.spans()
        }

        #[syn]
        fn asks_often(self) -> usize {
            (0..2_000).map(|_| self.passes_on()).sum()
        }
    }

    impl Term {
        #[syn(uncached)]
        fn height(self) -> Height {
            let Term::Let(it) = self else { return Height(0) };
            Height(it.value().height().0 + 1)
        }

        #[syn(uncached)]
        fn doubled(self) -> u64 {
            let Term::Let(it) = self else { return 1 };
            it.value().doubled() + it.value().doubled()
        }
    }
}

rag_core::language!(mod slow = crate::ast + costly);

#[test]
fn an_uncached_value_is_printed_once_and_an_exponential_one_is_given_up() {
    let text = "let x ".repeat(60) + "1";
    let page = Explorer::new(slow::Tree::new(parse(&text)).root(), &text).html();
    assert_eq!(costly::PRINTS.load(std::sync::atomic::Ordering::Relaxed), 61);
    assert!(page.contains("height 60") && page.contains("too large to explain"));
}

#[test]
fn a_repeated_call_is_not_charged_for_what_is_cached_by_then() {
    let tree = slow::Tree::new(parse(&"1 ".repeat(1_000)));
    assert_eq!(rag_core::inspect::explain(tree.root(), "asks_often").unwrap().error(), None);
}

#[test]
fn the_default_limit_is_30_000_nodes() {
    let tree = bare::Tree::new(parse(&"1 ".repeat(30_004)));
    assert!(Explorer::new(tree.root(), "").html().contains("5 nodes past the first 30000 are"));
}

#[rag_core::aspect(crate::ast)]
mod nothing {}

rag_core::language!(mod bare = crate::ast + nothing);
