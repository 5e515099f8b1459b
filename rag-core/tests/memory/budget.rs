//! With a budget, a tree keeps what was used last, and gets the rest back on demand.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use allocation_counter::measure;
use rag_core::{Options, load};

use self::language::*;

const WORDS: usize = 199;
/// In files.
const BUDGET: usize = 40;

#[rag_core::ast(regions(File))]
mod ast {
    pub struct Library {
        pub files: Vec<File>,
    }
    pub struct File {
        pub number: usize,
        pub words: Vec<Word>,
    }
    pub struct Word {
        pub text: String,
    }
}

#[rag_core::aspect(ast)]
mod sizes {
    impl File {
        /// Each file uses the first one, and the one before it.
        #[syn]
        fn size(self) -> usize {
            let others =
                [0, self.number().saturating_sub(1)].map(|number| self.root().file(number));
            let words = self.words().iter().map(|word| word.long().len());
            words.sum::<usize>() + others.iter().map(|file| file.count("word")).sum::<usize>()
        }

        #[syn]
        fn count(self, part: &str) -> usize {
            self.words().iter().filter(|word| word.text().contains(part)).count()
        }
    }

    impl Library {
        #[syn(uncached)]
        fn file(self, number: usize) -> File {
            self.files()
                .get(number)
                .unwrap_or_else(|| super::load(self, number.to_string()).unwrap())
        }
    }

    impl Word {
        #[syn]
        fn long(self) -> String {
            self.text().repeat(100)
        }
    }
}

rag_core::language!(mod language = ast + sizes);

fn file(number: usize) -> ast::File {
    ast::File { number, words: (0..WORDS).map(|_| ast::Word { text: "word".into() }).collect() }
}

fn with_budget(options: Options, loads: &Arc<AtomicUsize>) -> Options {
    let loads = Arc::clone(loads);
    options.budget(BUDGET * (WORDS + 1)).file_loader(move |path: &Path| {
        loads.fetch_add(1, Ordering::Relaxed);
        Ok(file(path.to_str().unwrap().parse().unwrap()))
    })
}

/// The most bytes that are added while so many files are read.
fn walk(tree: &mut Tree, files: usize) -> u64 {
    let walk = || {
        for number in 0..files {
            assert_eq!(tree.root().file(number).size(), 402 * WORDS);
            tree.trim();
        }
    };
    measure(walk).bytes_max
}

#[test]
fn a_library_of_ten_times_the_budget_takes_less_than_twice_the_budget() {
    for is_tracked in [true, false] {
        let loads = Arc::default();
        let options = with_budget(Options::new().tracking(is_tracked), &loads);
        let new = || Tree::with_options(ast::Library { files: Vec::new() }, options.clone());
        let budget = walk(&mut new(), BUDGET);
        assert_eq!(loads.swap(0, Ordering::Relaxed), BUDGET);
        let mut tree = new();
        let peak = walk(&mut tree, 10 * BUDGET);
        assert!(peak < 2 * budget, "{peak} bytes, where the budget takes {budget}");
        // The first file is always in use, and so is never dropped.
        assert_eq!(loads.load(Ordering::Relaxed), 10 * BUDGET);
        assert_eq!(["0", "1", "399"].map(|path| tree.has_file(path)), [true, false, true]);
    }
}

#[test]
fn listed_files_stay_and_lose_their_values() {
    let new = |files| {
        let options = with_budget(Options::new().tracking(true), &Arc::default());
        Tree::with_options(ast::Library { files: (0..files).map(file).collect() }, options)
    };
    let budget = walk(&mut new(BUDGET), BUDGET);
    let peak = walk(&mut new(10 * BUDGET), 10 * BUDGET);
    assert!(peak < 2 * budget, "{peak} bytes, where the budget takes {budget}");
}
