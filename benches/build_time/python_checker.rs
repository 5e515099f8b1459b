//! A checker for Python's names, with a server. It is the language whose rebuild is timed, so it uses
//! only what each release has.

#[rag_core::aspect(crate::ast, crate::roles::roles)]
pub mod names {
    use crate::roles::Role::*;

    const BUILTINS: [&str; 8] = ["int", "len", "list", "open", "print", "range", "str", "sum"];

    #[binders(text: String)]
    pub enum Decl {
        #[when(matches!(self.role(), Target | Walrus | Local | Pattern))]
        Identifier,
    }

    #[uses(Decl)]
    pub enum Use {
        #[when(self.role() == Read)]
        Identifier,
    }

    /// A name that is bound anywhere in a block is local to all of it.
    #[scopes(Decl)]
    pub enum Scope {
        #[binds(locals)]
        Module,
        #[binds(locals in body)]
        FunctionDefinition,
        #[binds(locals in body)]
        Lambda,
        #[binds(locals in body)]
        ClassDefinition,
    }

    impl Scope {
        #[coll]
        fn bound(self) -> Vec<Identifier>;

        #[syn(uncached)]
        fn locals(self) -> Vec<Identifier> {
            self.bound().clone()
        }
    }

    impl Identifier {
        /// A definition's own name belongs to the block around it.
        #[syn]
        fn block(self) -> Option<Scope> {
            let is_name = self.role() == Target;
            let outer = self.ancestors().skip(usize::from(is_name));
            outer.filter_map(|node| node.cast()).next()
        }

        #[contributes(Scope::bound, to = self.block())]
        fn binding(self) -> Option<Identifier> {
            matches!(self.role(), Target | Walrus | Local | Pattern).then_some(self)
        }
    }

    impl Module {
        #[coll]
        fn findings(self) -> Vec<(Node, String)>;
    }

    impl Use {
        #[contributes(findings)]
        fn undefined(self) -> Option<(Node, String)> {
            let name = self.used_name();
            let is_free = self.is_undefined() && !BUILTINS.contains(&name);
            is_free.then(|| (self.into(), format!("`{name}` is not defined")))
        }
    }

    impl Decl {
        #[contributes(findings)]
        fn unused(self) -> Option<(Node, String)> {
            let Decl::Identifier(name) = self;
            let is_local = matches!(name.block(), Some(Scope::FunctionDefinition(_)));
            let is_first = name.role() == Target && self.duplicate_of().is_none();
            let is_unused = is_local && is_first && self.uses().is_empty();
            is_unused.then(|| (self.into(), format!("`{}` is never used", name.text())))
        }
    }

    impl Node {
        #[inh]
        fn is_in_loop(self) -> bool {
            false
        }
    }

    #[group]
    pub enum Loop {
        ForStatement,
        WhileStatement,
    }

    impl Loop {
        #[eq(body)]
        fn is_in_loop(self) -> bool {
            true
        }
    }

    impl FunctionDefinition {
        #[eq(body)]
        fn is_in_loop(self) -> bool {
            false
        }
    }

    #[group]
    pub enum Jump {
        BreakStatement,
        ContinueStatement,
    }

    impl Jump {
        #[contributes(findings)]
        fn stray(self) -> Option<(Node, String)> {
            (!self.is_in_loop()).then(|| (self.into(), "this is in no loop".to_owned()))
        }
    }
}

use rag_core::Handle;
use rag_lsp::{Diagnostic, Server};
use rag_tree_sitter::Parser;

use self::checker::*;
use crate::ast;
use crate::roles::roles;

rag_core::language!(pub mod checker = ast + roles + names);

pub fn server() -> Server<Language> {
    let parser =
        Parser::<ast::Module>::new(tree_sitter_python::LANGUAGE, tree_sitter_python::NODE_TYPES);
    Server::<Language>::new("python", "py", parser.expect("it is the AST's grammar"))
        .diagnostics::<Module>(|module, _| module.findings().iter().map(diagnostic).collect())
        .scopes::<Decl>()
}

fn diagnostic((node, message): &(Node<'_>, String)) -> Diagnostic {
    Diagnostic::error(node.source_range().unwrap_or_default(), message)
}
