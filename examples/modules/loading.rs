//! Finds a module as a file on the search path, and loads that when it is first named.

#[rag_core::aspect(super::syntax::ast, super::names::name_analysis)]
pub mod loading {
    use std::path::PathBuf;

    use rag_core::{input, load};
    use rag_lsp::inputs::{Folders, Listing, Setting};

    impl Project {
        /// The workspace's folders, and then the library that the editor's settings name.
        #[syn]
        fn search_path(self) -> Vec<PathBuf> {
            let library = input(self, Setting("modules.library")).as_str().map(PathBuf::from);
            input(self, Folders).iter().cloned().chain(library).collect()
        }

        /// The first file of this name that can be read.
        #[syn]
        fn module(self, name: &str) -> Option<File> {
            let mut paths = self.search_path().iter().map(|it| it.join(format!("{name}.defs")));
            paths.find_map(|path| load(self, path).ok())
        }

        #[refine(files)]
        fn module_lookup(self, name: &str) -> Option<ModuleDecl> {
            self.module(name).map(Into::into)
        }

        /// The names of all modules. None is loaded for this.
        #[syn]
        fn module_names(self) -> Vec<String> {
            let listings = self.search_path().iter().map(|it| input(self, Listing(it.clone())));
            let names = listings.flatten().flatten().filter_map(|path| path.file_name()?.to_str());
            names.filter_map(|name| name.strip_suffix(".defs")).map(String::from).collect()
        }
    }
}
