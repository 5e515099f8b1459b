//! Reads and parses the files of one run.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rag_core::Options;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::Tree;
use crate::syntax::{self, Bodies, SyntaxError, ast};

pub struct Sources {
    /// The files that are checked. Of all others, only declarations are needed.
    checked: FxHashSet<PathBuf>,
    first_errors: Mutex<FxHashMap<PathBuf, SyntaxError>>,
}

impl Sources {
    /// A tree that starts with the checked files, and loads what they import.
    pub fn tree(paths: Vec<PathBuf>, options: Options) -> (Tree, Arc<Sources>) {
        let checked = paths.iter().cloned().collect();
        let sources = Arc::new(Sources { checked, first_errors: Mutex::default() });
        let loader = sources.clone();
        let options = options.file_loader(move |path: &Path| loader.parse(path));
        let tree = Tree::with_files(ast::Project::default(), options, |files| {
            // What cannot be read is left to the loader, which gives the reason.
            let add = |path: &PathBuf| sources.parse(path).map_or(Ok(()), |it| files.add(path, it));
            paths.par_iter().with_max_len(1).try_for_each(add)
        });
        (tree.expect("a project holds files"), sources)
    }

    pub fn first_error(&self, path: &Path) -> Option<SyntaxError> {
        self.first_errors.lock().unwrap_or_else(PoisonError::into_inner).get(path).cloned()
    }

    fn parse(&self, path: &Path) -> io::Result<ast::File> {
        let metadata = fs::metadata(path)?;
        if !metadata.is_file() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        let length = metadata.len().min(syntax::MOST_BYTES as u64) + 1;
        let mut bytes = Vec::with_capacity(length as usize);
        fs::File::open(path)?.take(length).read_to_end(&mut bytes)?;
        let bodies = if self.checked.contains(path) { Bodies::Parse } else { Bodies::Skip };
        let (file, errors) = match str::from_utf8(&bytes) {
            Ok(text) => syntax::parse(text, bodies),
            Err(invalid) => {
                let (file, mut errors) = syntax::parse(&String::from_utf8_lossy(&bytes), bodies);
                if bytes.len() <= syntax::MOST_BYTES {
                    let span = (invalid.valid_up_to()..invalid.valid_up_to()).into();
                    errors.insert(
                        0,
                        SyntaxError {
                            span,
                            message: "this is no Go source, as it is not UTF-8".into(),
                        },
                    );
                }
                (file, errors)
            }
        };
        if let Some(first) = errors.into_iter().next() {
            self.first_errors
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .insert(path.to_owned(), first);
        }
        Ok(file)
    }
}
