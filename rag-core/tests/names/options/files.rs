//! Modules that are loaded on demand, and so stand in no list.

use std::path::Path;

use rag_core::{Options, load, path_of};

use self::language::*;

#[rag_core::ast]
mod ast {
    pub struct Project {
        pub files: Vec<File>,
    }
    pub struct File {
        pub imports: Vec<&'static str>,
        pub def: Def,
        pub read: Read,
    }
    pub struct Def {
        pub name: char,
    }
    pub struct Read {
        pub name: char,
    }
}

#[rag_core::aspect(ast)]
mod packages {
    #[binders(name: char, unique)]
    pub enum Decl {
        Def,
    }

    #[uses(Decl)]
    pub enum Use {
        Read,
    }

    #[scopes(Decl)]
    pub enum Scope {
        #[binds(def)]
        #[inherits(self.imported())]
        File,
    }

    impl File {
        #[syn]
        fn imported(self) -> Vec<File> {
            self.imports().iter().filter_map(|path| rag_core::load(self, path).ok()).collect()
        }

        #[syn(on_cycle = 0, cycle = import_cycle)]
        fn size(self) -> usize {
            1 + self.imported().iter().map(|file| file.size()).sum::<usize>()
        }
    }
}

rag_core::language!(mod language = ast + packages);

/// `a` and `b` import each other, and each a file that declares `x`.
fn file(path: &Path) -> std::io::Result<ast::File> {
    let (imports, name) = match path.to_str() {
        Some("a") => (vec!["d", "b"], 'a'),
        Some("b") => (vec!["c", "a"], 'b'),
        _ => (vec![], 'x'),
    };
    Ok(ast::File { imports, def: ast::Def { name }, read: ast::Read { name: 'x' } })
}

#[test]
fn candidates_and_cycles_do_not_depend_on_which_file_is_loaded_first() {
    for first in ["a", "b", "c", "d"] {
        let tree =
            Tree::with_options(ast::Project { files: vec![] }, Options::new().file_loader(file));
        load::<File>(tree.root(), first).unwrap().read().decl();
        let a: File = load(tree.root(), "a").unwrap();
        let candidates = a.read().candidates().iter().filter_map(|&decl| path_of(decl));
        assert_eq!(Vec::from_iter(candidates), ["c", "d"].map(Path::new));
        assert_eq!(Vec::from_iter(a.import_cycle().filter_map(path_of)), ["a", "b"].map(Path::new));
        assert!(a.read().is_ambiguous());
    }
}
