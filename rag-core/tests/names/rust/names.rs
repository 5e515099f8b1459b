//! Rust's modules, with structs as their only items.

#[rag_core::ast]
pub mod ast {
    #[derive(Clone)]
    pub struct Crate {
        pub top: Module,
    }

    #[derive(Clone)]
    pub struct Module {
        pub name: String,
        pub is_pub: bool,
        pub items: Vec<Item>,
    }

    #[derive(Clone)]
    pub enum Item {
        Module(Module),
        Struct {
            name: String,
            is_pub: bool,
        },
        /// `use path as name;`
        Use {
            path: Path,
            name: String,
            is_pub: bool,
        },
        /// `use path::*;`
        Glob {
            path: Path,
            is_pub: bool,
        },
        /// A function that takes a value of this type.
        Function {
            path: Path,
        },
    }

    #[derive(Clone)]
    pub enum Path {
        Crate,
        Own,
        Super,
        Name { name: String },
        Member { qualifier: Box<Path>, name: String },
    }

    #[data]
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Mistake {
        Undefined,
        Ambiguous,
        Private,
        Duplicate,
        WrongKind,
    }
}

#[rag_core::aspect(ast)]
pub mod modules {
    use super::ast::Mistake::{self, *};

    /// An item is public, or else can be used in its module and in those below. A `use` declares a
    /// name for what its path means.
    #[binders(name: String, unique, access = |from| self.is_pub() || from.is_in(self.module()))]
    #[duplicate(errors, (self.into(), Duplicate))]
    pub enum Decl {
        Module,
        Struct(Item::Struct),
        #[named(alias = self.path())]
        Use(Item::Use),
    }

    #[uses(Decl)]
    #[undefined(
        errors,
        (self.into(), Undefined),
        ambiguous = (self.into(), Ambiguous),
        private = (self.into(), Private)
    )]
    pub enum Segment {
        Name(Path::Name),
        /// What is exported again must be accessible from outside the crate.
        #[within(self.qualifier().modules(), outside = self.is_exported().then(|| self.root().top()))]
        Member(Path::Member),
    }

    #[scopes(Decl)]
    pub enum Scope {
        /// A module sees no names from around it. Its items and named imports hide what globs bring.
        #[binds(items)]
        #[inherits(self.items().iter().filter(|item| matches!(item, Item::Glob(_))))]
        #[barrier]
        Module,
        /// A glob imports all that it may access, and makes that no more public than itself.
        #[inherits(self.path().modules(), qualified, private = self.module().filter(|_| !self.is_pub()))]
        Glob(Item::Glob),
    }

    impl Crate {
        #[coll]
        fn errors(self) -> Vec<(Node, Mistake)>;
    }

    impl Node {
        /// The module around this node.
        #[inh(uncached)]
        fn module(self) -> Option<Module> {
            None
        }

        #[syn(uncached)]
        fn is_in(self, module: Option<Module>) -> bool {
            module.is_some_and(|module| self == module || self.ancestors().any(|it| it == module))
        }
    }

    impl Module {
        #[eq(_)]
        fn module(self) -> Option<Module> {
            Some(self)
        }
    }

    impl Path::Member {
        /// Globs that disagree make a name ambiguous even for those who may access only one.
        #[contributes(errors)]
        fn is_unique_in_its_module(self) -> Option<(Node, Mistake)> {
            let is_unique = |module: &Module| module.lookup_member(self.name()).is_some();
            self.decl()?;
            (!self.qualifier().modules().iter().all(is_unique)).then(|| (self.into(), Ambiguous))
        }
    }

    impl Path {
        /// The modules that this path may mean.
        #[syn(uncached)]
        fn modules(self) -> Vec<Module> {
            match self {
                Path::Crate(_) => vec![self.root().top()],
                Path::Own(_) => Vec::from_iter(self.module()),
                Path::Super(_) => Vec::from_iter(self.module().and_then(|it| it.module())),
                Path::Name(name) => name.candidates().iter().filter_map(|it| it.cast()).collect(),
                Path::Member(name) => name.candidates().iter().filter_map(|it| it.cast()).collect(),
            }
        }

        #[syn(uncached)]
        fn is_exported(self) -> bool {
            self.parent().and_then(|it| it.cast::<Item::Use>()).is_some_and(|it| it.is_pub())
        }

        /// Only a module has members, and only a struct is a type. No module imports itself.
        #[contributes(errors)]
        fn is_of_its_kind(self) -> Option<(Node, Mistake)> {
            let is_wrong = match self.parent()?.cast::<Item>() {
                _ if matches!(self, Path::Super(_)) && self.modules().is_empty() => true,
                Some(Item::Use(_)) => false,
                Some(Item::Function(_)) => !self.modules().is_empty(),
                Some(Item::Glob(_)) if self.modules() == Vec::from_iter(self.module()) => true,
                _ => matches!(self.cast::<Segment>()?.decl()?, Decl::Struct(_)),
            };
            is_wrong.then(|| (self.into(), WrongKind))
        }
    }
}

rag_core::language!(pub mod language = ast + modules);
