//! Files that are loaded on demand.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rag_core::inspect::explain;
use rag_core::{ErrorKind, Options, catch, load, path_of};

use self::language::*;

#[rag_core::ast(regions(File))]
mod ast {
    pub struct Project {
        pub files: Vec<File>,
    }
    pub struct File {
        pub imports: Vec<Import>,
    }
    pub struct Import {
        pub path: String,
    }
}

#[rag_core::aspect(ast)]
mod imports {
    impl Project {
        #[coll]
        fn all_missing(self) -> Vec<String>;
    }

    impl File {
        #[coll]
        fn missing(self) -> Vec<String>;
    }

    impl Import {
        #[syn]
        fn failure(self) -> Option<String> {
            super::load::<File<'_>>(self, self.path()).err().map(ToString::to_string)
        }

        #[contributes(missing)]
        fn in_file(self) -> Option<String> {
            self.failure().clone()
        }

        #[contributes(all_missing)]
        fn in_project(self) -> Option<String> {
            self.failure().clone()
        }
    }
}

rag_core::language!(mod language = ast + imports);

fn file(imports: &[&str]) -> ast::File {
    ast::File { imports: imports.iter().map(|&path| ast::Import { path: path.into() }).collect() }
}

/// The project lists a file that imports `a` and `x`. `a` imports `b` and `y`, and `b` imports `a`.
fn project(is_tracked: bool) -> (Tree, Arc<Mutex<Vec<PathBuf>>>) {
    let asked = Arc::<Mutex<Vec<PathBuf>>>::default();
    let log = Arc::clone(&asked);
    let options = Options::new().tracking(is_tracked).file_loader(move |path: &Path| {
        log.lock().unwrap().push(path.to_owned());
        match path.to_str().unwrap() {
            "a" => Ok(file(&["./b", "y"])),
            "b" => Ok(file(&["b/../a"])),
            other => Err(io::Error::other(format!("no {other}"))),
        }
    });
    (Tree::with_options(ast::Project { files: vec![file(&["a", "x"])] }, options), asked)
}

#[test]
fn only_what_is_asked_for_is_loaded_and_only_once() {
    let (tree, asked) = project(true);
    assert_eq!(tree.root().all_missing(), &["no x"]);
    assert_eq!(*asked.lock().unwrap(), ["a", "x"].map(PathBuf::from));
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert!(load::<File>(tree.root(), "b").unwrap().missing().is_empty()));
        }
    });
    assert_eq!(*asked.lock().unwrap(), ["a", "x", "b"].map(PathBuf::from));
}

#[test]
fn a_loaded_file_has_a_parent_and_a_path_and_collections_of_its_own() {
    for is_tracked in [false, true] {
        let (mut tree, _) = project(is_tracked);
        let a: File = load(tree.root(), "a").unwrap();
        assert_eq!(a.parent(), Some(tree.root().into()));
        assert_eq!(path_of(a.imports().get(0).unwrap()), Some(Path::new("a")));
        assert_eq!(path_of(tree.root().files().get(0).unwrap()), None);
        assert_eq!(a.missing(), &["no y"]);
        assert!(explain(a, "missing").unwrap().to_string().contains("no y"));
        tree.insert(tree.root().places().files, 0, file(&["z"])).unwrap();
        assert_eq!(tree.root().all_missing(), &["no z", "no x"]);
        assert_eq!(tree.root().children().len(), 2);
    }
}

#[test]
fn just_the_readers_of_a_file_run_again() {
    let (mut tree, _) = project(true);
    let missing = |tree: &Tree| load::<File>(tree.root(), "a").unwrap().missing().clone();
    assert_eq!((tree.root().all_missing().len(), missing(&tree).len()), (1, 1));
    let before = tree.evaluations();
    tree.set_file("unread", file(&[])).unwrap();
    tree.forget_file("never");
    assert_eq!((tree.root().all_missing().len(), missing(&tree).len()), (1, 1));
    assert_eq!(tree.evaluations(), before);
    tree.set_file("x", file(&[])).unwrap();
    assert!(tree.root().all_missing().is_empty());
    let before = tree.evaluations();
    assert_eq!(missing(&tree), ["no y"]);
    assert_eq!(tree.evaluations(), before);
}

#[test]
fn a_tree_starts_only_with_files_that_it_could_load() {
    let project = || ast::Project { files: Vec::new() };
    let without_loader = Tree::with_files(project(), Options::new(), |_| Ok(()));
    assert_eq!(without_loader.err().unwrap().kind(), ErrorKind::NoLoader);
    let options = Options::new().file_loader(|_| Ok(file(&[])));
    let no_file = ast::Import { path: String::new() };
    let with_import = Tree::with_files(project(), options, |files| files.add("a", no_file));
    assert_eq!(with_import.err().unwrap().kind(), ErrorKind::ForeignNode);
}

#[test]
fn a_wrong_loader_is_an_error() {
    let kind = |options: Options| {
        let tree = Tree::with_options(ast::Project { files: Vec::new() }, options);
        catch(|| load::<File>(tree.root(), "a").is_ok()).unwrap_err().kind()
    };
    assert_eq!(kind(Options::new()), ErrorKind::NoLoader);
    let imports = Options::new().file_loader(|_| Ok(ast::Import { path: String::new() }));
    assert_eq!(kind(imports), ErrorKind::ForeignNode);
    let (tree, _) = project(false);
    assert_eq!(
        catch(|| load::<Import>(tree.root(), "a").is_ok()).unwrap_err().kind(),
        ErrorKind::NoLoader
    );
}
