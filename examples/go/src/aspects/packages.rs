//! Packages, their files and imports.

#[rag_core::aspect(super::ast)]
pub mod package_rules {
    use std::path::{Path, PathBuf};

    use rag_core::{input, load, path_of};
    use rag_lsp::inputs::Listing;

    use crate::prelude::*;
    use crate::{syntax, workspace};

    impl Project {
        #[subtree]
        fn package_in(self, folder: &Path) -> ast::Package {
            ast::Package { folder: folder.to_owned() }
        }
    }

    impl Package {
        /// The files whose names suit the target. None is read for this.
        #[syn]
        fn paths(self) -> Vec<PathBuf> {
            let is_source = |path: &&PathBuf| {
                path.file_name().and_then(|it| it.to_str()).is_some_and(syntax::is_source_name)
            };
            input(self, Listing(self.folder().clone()))
                .iter()
                .flatten()
                .filter(is_source)
                .cloned()
                .collect()
        }

        #[syn(uncached)]
        fn built_file(self, path: &Path) -> Option<File> {
            load::<File>(self, path).ok().filter(|file| file.is_built())
        }

        /// The first file names the package. Without one, there is no package.
        #[syn]
        fn name(self) -> Option<Name> {
            let mut names = self
                .paths()
                .iter()
                .filter_map(|path| self.built_file(path))
                .map(|it| it.clause().name());
            let first = names.next()?;
            [first].into_iter().chain(names).find(|&name| name != "_").or(Some(first))
        }

        #[syn]
        fn sources(self) -> Vec<File> {
            let built = self.paths().iter().filter_map(|path| self.built_file(path));
            built.filter(|file| Some(file.clause().name()) == self.name()).collect()
        }

        /// The folder of an import path, as seen from here.
        #[syn]
        fn imported(self, path: &str) -> Option<Package> {
            let folder = if path == "unsafe" {
                PathBuf::from(path)
            } else {
                workspace::find(self, path, self.folder())?
            };
            Some(self.root().package_in(&folder))
        }

        #[syn(uncached)]
        fn is_unsafe(self) -> bool {
            self.folder() == "unsafe"
        }

        /// Whether it lies on no cycle of imports. A library cannot lead back to its user.
        #[syn(on_cycle = false, cycle = import_cycle)]
        fn is_importable(self) -> bool {
            let is_library = |package: Package| workspace::is_library(self, package.folder());
            let imported =
                self.sources().iter().flat_map(|file| file.imports()).filter_map(|it| it.target());
            imported
                .filter(|&it| is_library(self) || !is_library(it))
                .for_each(|it| _ = it.is_importable());
            true
        }
    }

    impl Node {
        /// There is none for what is predeclared.
        #[inh]
        fn file(self) -> Option<File> {
            None
        }

        #[syn(uncached)]
        fn package(self) -> Option<Package> {
            self.file().map(|file| file.home())
        }
    }

    impl File {
        #[coll]
        fn errors(self) -> Vec<Error<'_>>;

        #[syn]
        fn home(self) -> Package {
            self.root().package_in(path_of(self).and_then(Path::parent).unwrap_or(Path::new("")))
        }

        /// A file that is no part of its package has no errors but that of a wrong package clause.
        #[syn(uncached)]
        fn reported(self) -> Vec<&Error<'_>> {
            let place = path_of(self)
                .map(|path| self.home().paths().binary_search_by(|it| it.as_path().cmp(path)));
            let is_listed = self.is_built() && matches!(place, Some(Ok(_)));
            let is_member = Some(self.clause().name()) == self.home().name();
            let all = if is_listed { &self.errors()[..] } else { &[] };
            all.iter().take(if is_member { usize::MAX } else { 1 }).collect()
        }

        #[eq(_)]
        fn file(self) -> Option<File> {
            Some(self)
        }
    }

    impl Import {
        #[syn]
        fn target(self) -> Option<Package> {
            let package =
                self.has_valid_path().then(|| self.package()?.imported(self.path()))??;
            (package.is_unsafe() || package.name().is_some()).then_some(package)
        }

        #[syn(uncached)]
        fn has_valid_path(self) -> bool {
            let is_illegal = |it: char| {
                it.is_control()
                    || it.is_whitespace()
                    || "!\"#$%&'()*,:;<=>?[\\]^`{|}\u{fffd}".contains(it)
            };
            !self.path().is_empty()
                && !self.path().starts_with('/')
                && !self.path().contains(is_illegal)
        }

        /// Without an alias, it is the name in the imported package's clause.
        #[syn]
        fn name(self) -> Name {
            let last_part = || self.path().rsplit('/').next().unwrap_or_default().into();
            self.alias().or_else(|| self.target()?.name()).unwrap_or_else(last_part)
        }
    }

    #[rules(errors = errors)]
    impl File {
        /// All files of a package have the same name in their clauses, and it is not blank.
        fn package_clause(self: PackageClause, name: Name) {
            let first = self.package()?.name()?;
            premise!(name == first, error!(self, "this folder holds the package `{first}`"));
            premise!(name != "_", error!(self, "a package cannot be named `_`"));
        }

        /// An import names a package, and one that does not import the importer.
        fn import(self: Import, path: &String) {
            if premise!(self.has_valid_path(), error!(self, "{path:?} is no import path")) {
                let Some(target) =
                    premise!(self.target(), error!(self, "cannot find the package {path:?}"));
                let is_cyclic = self.package()?.import_cycle().any(|member| member == target);
                premise!(
                    !is_cyclic,
                    error!(self, "{path:?} imports this package, directly or indirectly")
                );
            }
            premise!(self.name() != "init", error!(self, "only a function can be named `init`"));
        }
    }
}
