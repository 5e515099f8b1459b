//! A project is one tree, in which each file is a unit of editing.

#[rag_core::ast(regions(File))]
pub mod ast {
    type Span = std::ops::Range<usize>;

    pub struct Project {
        pub files: Vec<File>,
    }

    /// The spans below it count from its own start.
    pub struct File {
        pub path: std::path::PathBuf,
        pub name: String,
        pub imports: Vec<Module>,
        pub defs: Vec<Def>,
    }

    /// The name of a module.
    pub struct Module {
        pub name: String,
        #[span]
        pub span: Span,
    }

    /// `def name = parts;`
    pub struct Def {
        pub name: String,
        pub parts: Vec<Part>,
        #[span]
        pub span: Span,
    }

    #[rustfmt::skip]
    pub enum Part {
        /// `name`
        Simple { name: String, #[span] span: Span },
        /// `module.name`
        Qualified { module: Module, name: String, #[span] span: Span },
    }
}
